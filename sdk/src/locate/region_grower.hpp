#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "locate/cell_map.hpp"
#include "locate/region.hpp"

namespace scan39::detail {

/// Gathers the runs of one level into rectangles, from the best run down.
class RegionGrower {
 public:
  /// Uses up the map's runs.
  void grow(CellMap& map, int level);
  [[nodiscard]] const std::vector<Region>& regions() const { return regions_; }

 private:
  struct Seed {
    std::uint16_t column;
    std::uint16_t row;
  };
  void collect_seeds(CellMap& map);
  static std::optional<Region> grow_one(CellMap& map, Seed seed, int level);

  /// By score.
  std::array<std::vector<Seed>, 32> seeds_;
  std::vector<std::uint16_t> peaks_;
  std::vector<Region> regions_;
};

}  // namespace scan39::detail
