#include "grade/scales.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "symbology/dimensions.hpp"

namespace scan39::detail {
namespace {

/// Relative. Edges that are measured between pixels must not fail a symbol printed exactly at a limit.
constexpr double kWidthAllowance = 0.01;
/// Keeps a value that is exactly at a step from falling below it in binary arithmetic.
constexpr double kStepSlack = 1e-9;

/// `steps` are the least values of the grades 0 to 4. Rounding never lifts a value to the next whole grade.
double interpolated(double value, const std::array<double, 5>& steps) {
  if (value + kStepSlack >= steps.back()) return kBestGrade;
  for (int whole = 3; whole >= 0; --whole) {
    if (value + kStepSlack < steps[whole]) continue;
    const double part = std::max(0.0, value - steps[whole]) / (steps[whole + 1] - steps[whole]);
    return to_one_decimal(whole + std::min(part, 0.9));
  }
  return 0;
}

double pass_if(bool passed) { return passed ? kBestGrade : 0; }
bool at_least(double value, double limit) { return value >= limit * (1 - kWidthAllowance); }
bool at_most(double value, double limit) { return value <= limit * (1 + kWidthAllowance); }

}  // namespace

double to_one_decimal(double grade) { return std::round(grade * 10) / 10; }

double grade_of(Parameter parameter, double value, const Conditions& conditions) {
  switch (parameter) {
    case Parameter::decode:
      return pass_if(value == 1);
    case Parameter::symbol_contrast:
      return interpolated(value, {15, 20, 40, 55, 70});
    case Parameter::min_reflectance:
      return pass_if(value <= conditions.lightest / 2 + kStepSlack);
    case Parameter::edge_contrast:
      return pass_if(value + kStepSlack >= 15);
    case Parameter::modulation:
      return interpolated(value, {0.30, 0.40, 0.50, 0.60, 0.70});
    case Parameter::defects:
      return interpolated(-value, {-0.30, -0.30, -0.25, -0.20, -0.15});
    case Parameter::decodability:
      return interpolated(value, {0.20, 0.25, 0.37, 0.50, 0.62});
    case Parameter::ratio:
      return pass_if(at_least(value, 1.8) && at_most(value, 3.4));
    case Parameter::gap:
      return pass_if(at_most(value, widest_gap(conditions.narrow_mm)));
    case Parameter::quiet_zone:
      return pass_if(at_least(value, kLeastQuietZone));
  }
  return 0;
}

}  // namespace scan39::detail
