#pragma once

#include <algorithm>

// The dimensions of ISO/IEC 16388, 4.4 and 4.6.2, which the writer keeps and the verifier tests.
namespace scan39::detail {

inline constexpr double kMmPerInch = 25.4;
/// In narrow elements.
inline constexpr double kLeastQuietZone = 10;

/// The widest gap between characters, in narrow elements. `narrow_mm` is 0 when there is no scale.
constexpr double widest_gap(double narrow_mm) {
  return narrow_mm < 0.287 ? 5.3 : std::max(3.0, 1.52 / narrow_mm);
}

}  // namespace scan39::detail
