#pragma once

#include <array>
#include <vector>

#include "image/pyramid.hpp"
#include "locate/cell_map.hpp"
#include "locate/region_grower.hpp"
#include "support/workers.hpp"

namespace scan39::detail {

/// Finds where a frame has parallel bars, at any angle and scale, in one pass over its pixels.
class Locator {
 public:
  /// Builds the levels of a pyramid that was just reset, and appends regions from the most promising down.
  void locate(Pyramid& pyramid, Workers& workers, std::vector<Region>& regions);

 private:
  void sum_levels(Pyramid& pyramid, Workers& workers);

  std::array<CellMap, Pyramid::kMaxLevels> maps_;
  std::array<RegionGrower, Pyramid::kMaxLevels> growers_;
  /// Converted rows, for each slot of the workers.
  std::vector<std::vector<std::uint8_t>> scratch_;
};

}  // namespace scan39::detail
