#pragma once

#include <algorithm>

#include "scan39/geometry.hpp"

namespace scan39::detail {

/// A frame's width and height, in pixels.
struct FrameSize {
  float width = 0;
  float height = 0;

  [[nodiscard]] float longer_side() const { return std::max(width, height); }
  [[nodiscard]] bool contains(Point place) const {
    return place.x >= 0 && place.y >= 0 && place.x <= width && place.y <= height;
  }
  [[nodiscard]] bool contains(const Corners& corners) const {
    return std::ranges::all_of(corners, [&](Point corner) { return contains(corner); });
  }
  friend bool operator==(const FrameSize&, const FrameSize&) = default;
};

}  // namespace scan39::detail
