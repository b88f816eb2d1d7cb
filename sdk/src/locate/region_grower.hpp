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
  void collect_seeds(CellMap& map, int strong);
  static std::optional<Region> grow_one(CellMap& map, int seed, int level);

  /// Cells, from the best score down.
  std::vector<int> seeds_;
  std::vector<Region> regions_;
};

}  // namespace scan39::detail
