#include "grade/trim.hpp"

#include <algorithm>
#include <cmath>

#include "grade/profile.hpp"
#include "support/vector2.hpp"

namespace scan39::detail {
namespace {

/// In narrow elements: the steps along and across the bars, and the part of the end character that is used.
constexpr float kStep = 0.25F;
constexpr float kLookLength = 10;

/// The change of grey level, summed along a short line.
float busyness(const Luma& luma, Point from, Point step) {
  float sum = 0;
  float previous = interpolate(luma, from);
  for (int i = 1; i <= static_cast<int>(kLookLength / kStep); ++i) {
    const float level = interpolate(luma, from + step * static_cast<float>(i));
    sum += std::abs(level - previous);
    previous = level;
  }
  return sum;
}

/// `below` is the other corner at the same end of the symbol, and `across` the other on the same side.
Point trimmed(const Luma& luma, Point corner, Point below, Point across, float narrow) {
  const Point step = unit(across - corner) * (kStep * narrow);
  const float enough = busyness(luma, midpoint(corner, below), step) / 2;
  const float furthest = std::min(static_cast<float>(kCornerSlack) * narrow, length(below - corner) / 3);
  for (int i = 0; static_cast<float>(i) * kStep * narrow <= furthest; ++i) {
    const Point place = corner + unit(below - corner) * (static_cast<float>(i) * kStep * narrow);
    if (busyness(luma, place, step) >= enough) return place;
  }
  return corner;
}

}  // namespace

Corners trim_to_bars(const Luma& luma, const Corners& corners, double narrow) {
  Corners inner{};
  for (std::size_t i = 0; i < corners.size(); ++i)
    inner[i] = trimmed(luma, corners[i], corners[3 - i], corners[i ^ 1U], static_cast<float>(narrow));
  return inner;
}

}  // namespace scan39::detail
