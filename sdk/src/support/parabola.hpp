#pragma once

namespace scan39::detail {

/// Where the parabola through three evenly spaced values peaks, in spacings from the middle one. That one
/// is above the first and not below the last.
inline float top_of_parabola(float before, float middle, float after) {
  return 0.5F * (after - before) / ((middle - before) + (middle - after));
}

}  // namespace scan39::detail
