#include "print/dots.hpp"

#include <algorithm>
#include <cmath>

#include "scan39/error.hpp"
#include "scan39/names.hpp"
#include "symbology/dimensions.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

constexpr double kDefaultNarrowMm = 0.254;
constexpr int kDefaultNarrowDots = 3;
constexpr double kLeastHeightMm = 5;
constexpr double kHeightOverWidth = 0.15;
/// A length this near to a whole number of dots is that number: 0.25 mm at 203 dpi is 1.998 dots, and
/// means 2.
constexpr double kWholeDotSlack = 0.02;
/// Relative. It keeps a length that is given exactly at its limit from failing in binary arithmetic.
constexpr double kLimitSlack = 1e-6;

int round_down(double dots) { return static_cast<int>(std::floor(dots + kWholeDotSlack)); }
int round_up(double dots) { return static_cast<int>(std::ceil(dots - kWholeDotSlack)); }
int round_nearest(double dots) { return static_cast<int>(std::lround(dots)); }

/// With no printer named: the fewest dots in a narrow element that leave nothing across the bars to round.
int fitting_narrow_dots(const WriterOptions& options, double narrow) {
  constexpr int kMost = 50;  // Rounding then moves an edge by at most 2% of X.
  const auto whole = [](double dots) { return std::abs(dots - std::round(dots)) <= kWholeDotSlack; };
  int dots = kDefaultNarrowDots;
  while (dots < kMost && !(whole(dots * options.ratio) && whole(dots * options.gap / narrow) &&
                           whole(dots * options.bar_reduction / narrow)))
    ++dots;
  return dots;
}

/// The options' lengths with their unit and resolution settled.
struct Scale {
  explicit Scale(const WriterOptions& options)
      : unit(to_string(options.unit)), narrow(options.narrow), dpi(options.dpi) {
    if (options.unit == Unit::px) {
      if (narrow == 0) narrow = kDefaultNarrowDots;
      return;
    }
    if (narrow == 0) narrow = dpi > 0 ? std::max(kDefaultNarrowMm, kMmPerInch / dpi) : kDefaultNarrowMm;
    if (dpi == 0) dpi = fitting_narrow_dots(options, narrow) * kMmPerInch / narrow;
    dots_per_unit = dpi / kMmPerInch;
  }

  [[nodiscard]] double dots(const std::string& option, double length) const {
    if (!(std::abs(length * dots_per_unit) <= limits::kMaxFrameSide)) {
      throw Error(ErrorCode::limit_exceeded, option + " " + text(length) + " is past the limit of " +
                                                 std::to_string(limits::kMaxFrameSide) + " dots");
    }
    return length * dots_per_unit;
  }
  [[nodiscard]] double mm(double dots) const { return dpi > 0 ? dots * kMmPerInch / dpi : 0; }
  [[nodiscard]] std::string text(double length) const { return number_text(length) + " " + unit; }

  std::string unit;
  double narrow;
  double dpi;
  double dots_per_unit = 1;
};

void require_numbers(const WriterOptions& options) {
  constexpr double kMostLength = 1e6;
  require_range("ratio", options.ratio, 2, 3);
  if (options.dpi != 0) require_range("dpi", options.dpi, 1, kMostLength);
  if (options.narrow != 0) require_range("narrow", options.narrow, 0.001, kMostLength);
  require_range("gap", options.gap, 0, kMostLength);
  require_range("height", options.height, 0, kMostLength);
  require_range("quiet_zone", options.quiet_zone, 0, kMostLength);
  require_range("bar_reduction", options.bar_reduction, -kMostLength, kMostLength);
}

int gap_dots(double gap, int narrow, const Scale& scale) {
  if (gap == 0) return narrow;
  const double widest =
      scale.narrow * widest_gap(scale.mm(scale.narrow * scale.dots_per_unit) * (1 + kLimitSlack));
  if (gap < scale.narrow * (1 - kLimitSlack) || gap > widest * (1 + 2 * kLimitSlack)) {
    refuse_argument("`gap` is " + scale.text(gap) + ", and must be from " + scale.text(scale.narrow) +
                    " to " + scale.text(widest) + " for this narrow element");
  }
  return std::clamp(round_nearest(scale.dots("gap", gap)), narrow,
                    round_down(narrow * widest_gap(scale.mm(narrow))));
}

int quiet_zone_dots(double quiet_zone, int narrow, const Scale& scale) {
  const double least = kLeastQuietZone * scale.narrow;
  if (quiet_zone != 0 && quiet_zone < least * (1 - kLimitSlack)) {
    refuse_argument("`quiet_zone` is " + scale.text(quiet_zone) +
                    ", and must be at least ten narrow elements, " + scale.text(least));
  }
  return std::max(round_up(scale.dots("quiet_zone", quiet_zone)), round_up(kLeastQuietZone * narrow));
}

int reduction_dots(double reduction, int narrow, const Scale& scale) {
  const int dots = round_up(std::abs(scale.dots("bar_reduction", reduction)));
  if (dots >= narrow) {
    refuse_argument("`bar_reduction` " + scale.text(reduction) + " takes " + std::to_string(dots) +
                    " of the " + std::to_string(narrow) + " dots of a narrow element, and leaves none");
  }
  return reduction < 0 ? -dots : dots;
}

}  // namespace

Dots to_dots(const WriterOptions& options) {
  require_numbers(options);
  const Scale scale(options);
  const int narrow = round_down(scale.dots("narrow", scale.narrow));
  if (narrow < 1)
    refuse_argument("`narrow` " + scale.text(scale.narrow) + " is less than one dot, " +
                    scale.text(1 / scale.dots_per_unit));
  return {.narrow = narrow,
          .wide = round_nearest(narrow * options.ratio),
          .gap = gap_dots(options.gap, narrow, scale),
          .quiet_zone = quiet_zone_dots(options.quiet_zone, narrow, scale),
          .bar_reduction = reduction_dots(options.bar_reduction, narrow, scale),
          .height = options.height > 0 ? std::max(1, round_nearest(scale.dots("height", options.height))) : 0,
          .dpi = scale.dpi};
}

int recommended_height(int width, const Dots& dots) {
  const double dots_per_mm = dots.dpi > 0 ? dots.dpi / kMmPerInch : dots.narrow / kDefaultNarrowMm;
  return round_up(std::max(kLeastHeightMm * dots_per_mm, kHeightOverWidth * width));
}

}  // namespace scan39::detail
