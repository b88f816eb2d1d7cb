#pragma once

#include <array>

#include "scan39/export.hpp"

namespace scan39 {

/// A place in a frame, in pixels. (0, 0) is the top left corner of the first pixel.
struct Point {
  float x = 0;
  float y = 0;
  friend bool operator==(const Point&, const Point&) = default;
};

/// Whole pixels of a frame.
struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  friend bool operator==(const Rect&, const Rect&) = default;
};

/// The bars of a symbol without its quiet zones, in the symbol's own order: top of the start character,
/// top of the stop character, bottom of the stop, bottom of the start.
using Corners = std::array<Point, 4>;

/// The mean of the corners.
SCAN39_API Point centre_point(const Corners& corners) noexcept;

/// The direction from the start character to the stop, in degrees clockwise from the frame's rows: from 0 up
/// to 360, and 0 for an upright label.
SCAN39_API float angle_degrees(const Corners& corners) noexcept;

}  // namespace scan39
