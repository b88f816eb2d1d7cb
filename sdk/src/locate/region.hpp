#pragma once

#include <cmath>

#include "support/vector2.hpp"

namespace scan39::detail {

/// A rectangle in which parallel bars are suspected. It may be a part of a symbol, or no symbol at all.
struct Region {
  Point centre;
  Point along;  ///< Of length 1, across the bars.
  /// Of length 1: the way in which the bars go on. It is not `along` when they are sheared.
  Point axis = along;
  float half_length = 0;
  float half_height = 0;
  int level = 0;        ///< Of the pyramid, where the bars showed.
  float agreement = 0;  ///< Of its cells with parallel bars, from 0 to 1.
  float priority = 0;   ///< The highest is examined first.
  /// Whether a symbol that was read suggested it. That counts for more than an earlier verdict on the place.
  bool beside_symbol = false;
  /// Whether that symbol lies in line with it, so that the row may go on.
  bool in_row = false;
  /// The finest level that is looked at. Above 0 it hides grain, dither and halos that pass for bars.
  int finest_level = 0;
  int waited = 0;  ///< As Expectation::waited.

  [[nodiscard]] Corners corners() const {
    const Point right = axis * half_length;
    const Point down = quarter_turn(axis) * half_height;
    return {centre - right - down, centre + right - down, centre + right + down, centre - right + down};
  }

  [[nodiscard]] bool contains(Point place) const {
    return std::abs(dot(place - centre, axis)) <= half_length &&
           std::abs(cross(axis, place - centre)) <= half_height;
  }
};

}  // namespace scan39::detail
