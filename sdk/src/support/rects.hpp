#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "scan39/geometry.hpp"

namespace scan39::detail {

/// Whole pixels to the right and down.
struct Shift {
  int x = 0;
  int y = 0;
  friend bool operator==(const Shift&, const Shift&) = default;
};

inline int right_of(const Rect& rect) { return rect.x + rect.width; }
inline int bottom_of(const Rect& rect) { return rect.y + rect.height; }
inline bool is_empty(const Rect& rect) { return rect.width <= 0 || rect.height <= 0; }
inline std::int64_t area_of(const Rect& rect) {
  return is_empty(rect) ? 0 : std::int64_t{rect.width} * rect.height;
}

inline Rect between(int left, int top, int right, int bottom) {
  return {left, top, right - left, bottom - top};
}
inline Rect shifted(const Rect& rect, Shift shift) {
  return {rect.x + shift.x, rect.y + shift.y, rect.width, rect.height};
}
inline Rect widened(const Rect& rect, int margin) {
  return {rect.x - margin, rect.y - margin, rect.width + 2 * margin, rect.height + 2 * margin};
}

/// Empty when they do not overlap.
inline Rect common(const Rect& a, const Rect& b) {
  return between(std::max(a.x, b.x), std::max(a.y, b.y), std::min(right_of(a), right_of(b)),
                 std::min(bottom_of(a), bottom_of(b)));
}
inline bool overlap(const Rect& a, const Rect& b) { return !is_empty(common(a, b)); }
inline bool holds(const Rect& outer, const Rect& inner) {
  return area_of(common(outer, inner)) == area_of(inner);
}

inline Rect box_around(const Rect& a, const Rect& b) {
  return between(std::min(a.x, b.x), std::min(a.y, b.y), std::max(right_of(a), right_of(b)),
                 std::max(bottom_of(a), bottom_of(b)));
}

inline Rect box_around(const Corners& corners) {
  // A track that has coasted for long may be further away than an int can say.
  const auto pixel = [](float place) {
    return static_cast<int>(std::floor(std::fmin(std::fmax(place, -1e6F), 1e6F)));
  };
  const auto [left, right] = std::ranges::minmax(corners, {}, &Point::x);
  const auto [top, bottom] = std::ranges::minmax(corners, {}, &Point::y);
  return between(pixel(left.x), pixel(top.y), pixel(right.x) + 1, pixel(bottom.y) + 1);
}

}  // namespace scan39::detail
