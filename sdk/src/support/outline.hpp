#pragma once

#include <algorithm>
#include <cmath>

#include "scan39/geometry.hpp"
#include "support/vector2.hpp"

namespace scan39::detail {

inline Corners shifted(Corners corners, Point offset) {
  for (Point& corner : corners) corner = corner + offset;
  return corners;
}

/// A rectangle at any angle, around a label or around bars that may be one.
struct Outline {
  Outline() = default;
  Outline(Point middle, Point direction, float long_side, float short_side)
      : centre(middle), axis(direction), width(long_side), height(short_side) {}
  /// The one that comes nearest to a label's corners.
  explicit Outline(const Corners& c)
      : centre(centre_of(c)),
        axis(unit(c[1] - c[0] + c[2] - c[3])),
        width(std::max(1.0F, length(c[1] - c[0] + c[2] - c[3]) / 2)),
        height(std::max(1.0F, std::abs(cross(axis, c[3] - c[0] + c[2] - c[1])) / 2)) {}

  Point centre{};
  /// The way in which the bars go on, of length 1. For a label that was read it is the reading direction.
  Point axis{1, 0};
  float width = 1;
  float height = 1;

  [[nodiscard]] Corners corners() const {
    const Point right = axis * (width / 2);
    const Point down = quarter_turn(axis) * (height / 2);
    return {centre - right - down, centre + right - down, centre + right + down, centre - right + down};
  }
  /// From the centre into the quiet zone that follows.
  [[nodiscard]] Point to_quiet_zone() const { return axis * (0.55F * width); }
  /// A place as the label sees it: x from its centre along the axis, y from there towards its bottom.
  [[nodiscard]] Point local(Point place) const {
    return {dot(place - centre, axis), dot(place - centre, quarter_turn(axis))};
  }
  [[nodiscard]] bool contains(Point place) const {
    const Point offset = local(place);
    return std::abs(offset.x) <= width / 2 && std::abs(offset.y) <= height / 2;
  }
  /// How far it must move in a direction of length 1 to be clear of where it was.
  [[nodiscard]] float clearance(Point direction) const {
    const float along = std::abs(dot(direction, axis));
    const float across = std::abs(cross(direction, axis));
    return width * across < height * along ? width / along : height / across;
  }
  /// Whether the bars of both run within 30 degrees of each other.
  [[nodiscard]] bool parallel_to(const Outline& other) const {
    return std::abs(cross(axis, other.axis)) <= 0.5F;
  }
};

inline bool overlap(const Outline& a, const Outline& b) {
  return a.contains(b.centre) || b.contains(a.centre);
}

/// The same, but they need share only a part of their height.
inline bool touch(const Outline& a, const Outline& b) {
  constexpr float kHeightShare = 0.4F;
  const Point offset = a.local(b.centre);
  return overlap(a, b) ||
         (std::abs(offset.x) <= a.width / 2 && std::abs(offset.y) < kHeightShare * (a.height + b.height));
}

/// Whether the bars of both are about as high. Of unread bars that is known far better than the width: they
/// may be a part of the label, or run on into the background.
inline bool similar_height(const Outline& a, const Outline& b) {
  constexpr float kHeightSpread = 2;
  return std::max(a.height, b.height) <= kHeightSpread * std::min(a.height, b.height);
}

/// Unread bars of one label differ in width by up to this factor: about a character at each end.
inline constexpr float kWidthSpread = 1.25F;

/// Whether neither is a mere part of what the other shows.
inline bool same_size(const Outline& a, const Outline& b) {
  return std::max(a.width, b.width) <= kWidthSpread * std::min(a.width, b.width) && similar_height(a, b);
}

}  // namespace scan39::detail
