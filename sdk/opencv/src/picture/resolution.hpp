#pragma once

#include <algorithm>
#include <cmath>

#include "picture/header.hpp"

// How finely a page of PDF or SVG is drawn.
namespace scan39::detail {

/// Enough for A4 at 800 dpi, and drawn within seconds.
inline constexpr double kAmplePixels = 64e6;

struct PaperSize {
  /// In `units_per_inch`.
  double width = 0;
  double height = 0;
  double units_per_inch = 0;

  [[nodiscard]] PageHeader drawn_at(double dpi, Decoder decoder) const {
    constexpr double kPastAnyLimit = 1e9;
    const auto pixels = [&](double side) {
      return side > 0
                 ? static_cast<std::uint64_t>(std::min(std::ceil(side * dpi / units_per_inch), kPastAnyLimit))
                 : 0;
    };
    return {.width = pixels(width), .height = pixels(height), .decoder = decoder, .dpi = dpi};
  }

  /// The highest whole resolution that keeps it within these, or 1.
  [[nodiscard]] double finest_dpi(double most_pixels, double longest_side) const {
    constexpr double kRoomForRounding = 0.99;
    const double scale =
        std::min(std::sqrt(most_pixels / (width * height)), longest_side / std::max(width, height));
    return std::max(1.0, std::floor(scale * units_per_inch * kRoomForRounding));
  }
};

}  // namespace scan39::detail
