#pragma once

#include <vector>

#include "image/luma.hpp"
#include "scan39/grade.hpp"

namespace scan39::detail {

inline constexpr int kScans = 10;
/// Quiet zones are followed for this many narrow elements.
inline constexpr double kQuietZoneReach = 15;
/// How far from its corner a symbol's end is looked for, in narrow elements.
inline constexpr double kCornerSlack = 3;

/// How a symbol is sampled. Lengths are in pixels.
struct Optics {
  Calibration calibration{};
  double narrow = 0;
  double aperture = 0;
  bool inverted = false;  ///< Light bars on a dark ground.
};

/// Reflectance along one line. Places and lengths are in samples.
struct Profile {
  std::vector<double> reflectance{};  ///< Per cent; at least two samples.
  double step = 0;                    ///< Pixels from one sample to the next.
  double begin = 0;                   ///< Where the corners put the symbol's ends.
  double end = 0;
  double narrow = 0;
  bool inverted = false;

  /// Reflectance, with its sign turned where need be so that bars are low and spaces high.
  [[nodiscard]] double level(std::size_t sample) const {
    return inverted ? -reflectance[sample] : reflectance[sample];
  }
  [[nodiscard]] double last() const { return static_cast<double>(reflectance.size() - 1); }
};

/// Samples one of the lines that are spread over the middle 80% of the bars' height, counted from the top,
/// and on through both quiet zones as far as the picture goes.
Profile take_profile(const Luma& luma, const Corners& corners, int scan, const Optics& optics);

}  // namespace scan39::detail
