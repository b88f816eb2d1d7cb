#include "locate/part_locator.hpp"

#include <algorithm>
#include <tuple>

#include "support/rects.hpp"

namespace scan39::detail {
namespace {

/// Bars this near to a part count as touching it: what is new may be their quiet zone.
constexpr int kTouchCells = 2;

}  // namespace

void PartLocator::locate_at(const Pyramid& pyramid, int level, const Rect& part,
                            std::vector<Region>& regions) {
  // The cells are those of the whole level, and the last one needs a pixel beyond it.
  const int cell = kCellSize << level;
  const Rect reach = widened(part, kReachCells * cell);
  const Luma& whole = pyramid.level(level);
  const Rect window =
      common(between(reach.x / cell * kCellSize, reach.y / cell * kCellSize,
                     right_of(reach) / cell * kCellSize + 1, bottom_of(reach) / cell * kCellSize),
             {0, 0, whole.width, whole.height});
  if (is_empty(window)) return;
  map_.reset(crop(whole, window), level == 0);
  map_.sum(0, map_.rows(), nullptr, scratch_);
  map_.measure_noise(pyramid.noise(level));
  map_.weigh(0, map_.blocks());
  map_.score(0, map_.blocks());
  grower_.grow(map_, level);
  for (Region region : grower_.regions()) {
    region.centre =
        region.centre + Point{static_cast<float>(window.x << level), static_cast<float>(window.y << level)};
    if (overlap(box_around(region.corners()), widened(part, kTouchCells * cell))) regions.push_back(region);
  }
}

void PartLocator::locate(const Pyramid& pyramid, std::span<const Rect> parts, int levels,
                         std::vector<Region>& regions) {
  const std::ptrdiff_t before = std::ssize(regions);
  for (const Rect& part : parts) {
    for (int level = 0; level < std::min(levels, pyramid.levels()); ++level)
      locate_at(pyramid, level, part, regions);
  }
  const auto found = std::span(regions).subspan(before);
  std::ranges::sort(found, {}, [](const Region& region) {
    return std::tuple(-region.priority, region.level, region.centre.y, region.centre.x);
  });
  // At coarse levels the parts share their surroundings.
  const auto same = [](const Region& a, const Region& b) {
    return a.level == b.level && a.centre == b.centre;
  };
  regions.erase(std::unique(regions.begin() + before, regions.end(), same), regions.end());
}

}  // namespace scan39::detail
