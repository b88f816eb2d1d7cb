#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "scan39/geometry.hpp"

// Points double as vectors inside the library.
namespace scan39 {

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(Point a, float factor) { return {a.x * factor, a.y * factor}; }

namespace detail {

inline float dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline float cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline float length(Point a) { return std::sqrt(dot(a, a)); }
/// Of length 1; the x axis for a vector that has no direction.
inline Point unit(Point a) {
  const float size = length(a);
  return size > 0 ? a * (1 / size) : Point{1, 0};
}
/// A quarter turn clockwise on the screen: from a symbol's reading direction to its down.
inline Point quarter_turn(Point a) { return {-a.y, a.x}; }
/// As std::atan2(a.y, a.x) to 0.0007, in a tenth of its time.
inline float angle_of(Point a) {
  constexpr float kPi = std::numbers::pi_v<float>;
  const float x = std::abs(a.x);
  const float y = std::abs(a.y);
  const float tangent = std::min(x, y) / std::max({x, y, 1e-20F});
  const float square = tangent * tangent;
  const float in_octant = tangent * (0.995354F + square * (0.079331F * square - 0.288679F));
  const float in_quadrant = kPi / 4 + std::copysign(kPi / 4 - in_octant, y - x);
  return std::copysign(kPi / 2 - std::copysign(kPi / 2 - in_quadrant, a.x), a.y);
}
inline Point midpoint(Point a, Point b) { return (a + b) * 0.5F; }
inline Point centre_of(const Corners& c) { return (c[0] + c[1] + c[2] + c[3]) * 0.25F; }
/// From the middle of the start's outer edge to that of the stop.
inline Point length_vector_of(const Corners& c) { return (c[1] + c[2] - c[0] - c[3]) * 0.5F; }

}  // namespace detail
}  // namespace scan39
