#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "image/pyramid.hpp"
#include "locate/cell_map.hpp"
#include "locate/region_grower.hpp"

namespace scan39::detail {

/// Finds those of the Locator's regions that touch some parts of a frame. It looks further around a part at
/// each coarser level, so a large label is found though only a corner of it lies there.
class PartLocator {
 public:
  /// How far around a part the frame's own pixels are looked at.
  static constexpr int kReachCells = kRunLength + 3;

  /// `pyramid` has all its levels, and its noise from an earlier frame. Appends the regions of the finest
  /// `levels`, from the most promising down.
  void locate(const Pyramid& pyramid, std::span<const Rect> parts, int levels, std::vector<Region>& regions);

 private:
  void locate_at(const Pyramid& pyramid, int level, const Rect& part, std::vector<Region>& regions);

  CellMap map_;
  RegionGrower grower_;
  std::vector<std::uint8_t> scratch_;
};

}  // namespace scan39::detail
