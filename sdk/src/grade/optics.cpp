#include "grade/optics.hpp"

#include <algorithm>
#include <array>

#include "grade/elements.hpp"
#include "grade/mean.hpp"
#include "grade/widths.hpp"
#include "support/vector2.hpp"
#include "symbology/dimensions.hpp"

namespace scan39::detail {
namespace {

/// The aperture over Z where there is no scale: the middle of what the standard apertures give.
constexpr double kRelativeAperture = 0.6;
/// Narrow elements in a character and its gap at a ratio of 3, for a first guess at Z.
constexpr double kUsualPitch = 16;

/// Taken with the wrong polarity, wide and narrow elements are mixed up and measure about alike.
constexpr double kLeastTellingRatio = 1.3;
/// Relative. A symbol printed exactly at a step between apertures always gets the same one.
constexpr double kNarrowAllowance = 0.01;

/// Positive when the ground beside the symbol is lighter than the symbol is on average.
double ground_over_symbol(const Profile& profile) {
  std::array<std::vector<double>, 2> levels;  // Beside it, and within.
  for (std::size_t i = 0; i < profile.reflectance.size(); ++i) {
    const double outside =
        std::max(profile.begin - static_cast<double>(i), static_cast<double>(i) - profile.end);
    if (outside < 2 * kCornerSlack * profile.narrow)
      levels[outside > 0 ? 0 : 1].push_back(profile.reflectance[i]);
  }
  return levels[0].empty() ? 0 : mean_of(levels[0]).value_or(0) - mean_of(levels[1]).value_or(0);
}

/// Polarity and Z, from a look through a small aperture.
Optics first_look(const Luma& luma, const Symbol& symbol, std::string_view characters) {
  Optics optics{.narrow = first_guess_at_narrow(symbol)};
  optics.aperture = kRelativeAperture * optics.narrow / 2;
  std::array<std::vector<double>, 2> narrows;  // Of the scans that have every bar: dark ones, light ones.
  double ground = 0;
  for (int scan = 0; scan < kScans; ++scan) {
    Profile profile = take_profile(luma, symbol.corners, scan, optics);
    ground += ground_over_symbol(profile);
    for (const bool inverted : {false, true}) {
      profile.inverted = inverted;
      const auto widths = measure_widths(divide(profile, characters), characters);
      if (widths && widths->wide > widths->narrow * kLeastTellingRatio)
        narrows[inverted ? 1 : 0].push_back(widths->narrow * profile.step);
    }
  }
  optics.inverted =
      narrows[0].size() == narrows[1].size() ? ground < 0 : narrows[1].size() > narrows[0].size();
  const double measured = mean_of(narrows[optics.inverted ? 1 : 0]).value_or(optics.narrow);
  optics.narrow = std::max(measured, optics.narrow / 4);
  return optics;
}

/// In pixels. With a scale it is the one that ISO/IEC 15416 suggests for this X.
double aperture_for(double narrow, const GradeOptions& options) {
  const double per_mm = options.dpi / kMmPerInch;
  if (options.aperture > 0) return options.aperture * per_mm;
  constexpr std::array<std::array<double, 2>, 4> kLeastNarrowAndAperture = {
      {{0.635, 0.5}, {0.33, 0.25}, {0.18, 0.125}, {0.1, 0.075}}};
  for (const auto& [least, aperture] : kLeastNarrowAndAperture) {
    if (options.dpi > 0 && narrow >= least * per_mm * (1 - kNarrowAllowance)) return aperture * per_mm;
  }
  return kRelativeAperture * narrow;
}

}  // namespace

double first_guess_at_narrow(const Symbol& symbol) {
  const Corners& c = symbol.corners;
  return (length(c[1] - c[0]) + length(c[2] - c[3])) / 2 /
         (kUsualPitch * static_cast<double>(symbol.raw.size() + 2));
}

Optics choose_optics(const Luma& luma, const Symbol& symbol, const GradeOptions& options) {
  Optics optics = first_look(luma, symbol, '*' + symbol.raw + '*');
  optics.calibration = options.calibration.value_or(Calibration{});
  optics.aperture = aperture_for(optics.narrow, options);
  return optics;
}

}  // namespace scan39::detail
