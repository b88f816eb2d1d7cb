#pragma once

#include <string>
#include <vector>

#include "scan39/scan39.hpp"

namespace scan39 {

/// A symbol with known faults, which the writer would refuse to make. Lengths are in X.
struct Specimen {
  /// A patch of one grey level. x counts from the first bar, and y from the top of the bars.
  struct Mark {
    double x = 0;
    double width = 0;
    double level = 0;
    double y = -1000;
    double height = 2000;
  };

  std::string raw = "A1";
  double pixels = 6;  ///< In X.
  double ratio = 3;
  double gap = 1;
  double growth = 0;
  double margin = 16;
  double ink = 0;  ///< Grey levels.
  double paper = 255;
  double degrees = 0;
  double tilt = 0;  ///< The stop end is this much smaller than the middle.
  std::vector<Mark> marks{};
};

/// A specimen's picture, and the symbol with its true corners.
struct Shot {
  Bitmap bitmap;
  Symbol symbol;

  [[nodiscard]] FrameView frame() const { return {bitmap.pixels, bitmap.width, bitmap.height}; }
};

/// The bars are this high, in X.
inline constexpr double kSpecimenHeight = 18;

Shot shoot(const Specimen& specimen);

}  // namespace scan39
