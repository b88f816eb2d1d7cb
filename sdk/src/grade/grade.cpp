#include "scan39/grade.hpp"

#include <algorithm>
#include <cmath>

#include "grade/explain.hpp"
#include "grade/mean.hpp"
#include "grade/optics.hpp"
#include "grade/scales.hpp"
#include "grade/scan.hpp"
#include "grade/trim.hpp"
#include "image/transparency.hpp"
#include "support/vector2.hpp"
#include "symbology/modulo43.hpp"
#include "symbology/refusal.hpp"

namespace scan39 {
namespace {

using detail::first_guess_at_narrow;
using detail::length;
using detail::mean_of;
using detail::refuse_argument;
using detail::require_range;
using detail::Scan;
using detail::to_one_decimal;

/// Pixels. Far below what can be read, and it bounds the number of samples.
constexpr double kLeastNarrow = 0.25;

void require_in_frame(const Symbol& symbol, const FrameView& frame) {
  if (symbol.raw.empty() || symbol.raw.size() > limits::kMaxSymbolLength ||
      detail::first_outside_alphabet(symbol.raw))
    refuse_argument("the symbol's raw must be 1 to " + std::to_string(limits::kMaxSymbolLength) +
                    " characters of Code 39");
  const Point centre = detail::centre_of(symbol.corners);
  const Point size{static_cast<float>(frame.width()), static_cast<float>(frame.height())};
  // Bars may run out of the picture, but not by more than its own size.
  const bool near = std::ranges::all_of(
      symbol.corners, [&](Point corner) { return length(corner - size * 0.5F) <= 2 * length(size); });
  if (!near || centre.x < 0 || centre.y < 0 || centre.x > size.x || centre.y > size.y)
    refuse_argument("the symbol's corners are not in the frame");
  if (first_guess_at_narrow(symbol) < kLeastNarrow)
    refuse_argument("the symbol's corners are too close together for its characters");
}

std::vector<Measurement> mean_measurements(const std::vector<ScanProfile>& scans) {
  std::vector<Measurement> means;
  for (int index = 0; index <= static_cast<int>(Parameter::quiet_zone); ++index) {
    const auto parameter = static_cast<Parameter>(index);
    const auto mean = [&](double Measurement::*part) {
      return mean_of(scans, [&](const ScanProfile& scan) {
        const auto measured = std::ranges::find(scan.measurements, parameter, &Measurement::parameter);
        return measured == scan.measurements.end() ? std::nullopt : std::optional(*measured.*part);
      });
    };
    if (const auto value = mean(&Measurement::value))
      means.push_back({parameter, *value, to_one_decimal(mean(&Measurement::grade).value_or(0))});
  }
  return means;
}

std::string formal_grade(const Grading& grading, const GradeOptions& options) {
  if (options.dpi == 0 || options.wavelength == 0) return {};
  const long thousandths = std::lround(grading.aperture / options.dpi * 1000);
  return detail::number_text(grading.grade, 1) + (thousandths < 10 ? "/0" : "/") +
         std::to_string(thousandths) + "/" + std::to_string(options.wavelength);
}

}  // namespace

void validate(const GradeOptions& options) {
  if (options.dpi != 0) require_range("dpi", options.dpi, 1, 1e6);
  if (options.aperture != 0) require_range("aperture", options.aperture, 0.01, 10);
  if (options.aperture != 0 && options.dpi == 0)
    refuse_argument("`aperture` is in millimetres, so it needs `dpi`");
  if (options.wavelength != 0) require_range("wavelength", options.wavelength, 200, 2000);
  if (!options.calibration) return;
  const Calibration& calibration = *options.calibration;
  require_range("calibration dark_level", calibration.dark_level, 0, 254);
  require_range("calibration light_level", calibration.light_level, calibration.dark_level + 1, 255);
  require_range("calibration dark_reflectance", calibration.dark_reflectance, 0, 99);
  require_range("calibration light_reflectance", calibration.light_reflectance,
                calibration.dark_reflectance + 1, 100);
}

Grading grade_symbol(const FrameView& frame, const Symbol& symbol, const GradeOptions& options) {
  validate(options);
  require_in_frame(symbol, frame);
  std::vector<std::uint8_t> composed;
  const detail::Luma luma = detail::on_a_ground(frame, detail::luma_of(frame), composed);
  const std::string characters = '*' + symbol.raw + '*';
  const Corners corners = detail::trim_to_bars(luma, symbol.corners, first_guess_at_narrow(symbol));
  const detail::Optics optics = detail::choose_optics(luma, {.raw = symbol.raw, .corners = corners}, options);

  Grading grading{
      .symbol = symbol, .estimate = !options.calibration || options.dpi == 0, .aperture = optics.aperture};
  std::vector<Scan> scans;
  for (int scan = 0; scan < detail::kScans; ++scan) {
    scans.push_back(
        detail::grade_scan(detail::take_profile(luma, corners, scan, optics), characters, options.dpi));
    grading.scans.push_back(scans.back().profile);
  }
  grading.grade =
      to_one_decimal(mean_of(scans, [](const Scan& scan) { return scan.profile.grade; }).value_or(0));
  grading.narrow = mean_of(scans, [](const Scan& scan) { return scan.narrow; }).value_or(optics.narrow);
  grading.bar_growth = mean_of(scans, [](const Scan& scan) { return scan.bar_growth; });
  grading.measurements = mean_measurements(grading.scans);
  grading.formal_grade = formal_grade(grading, options);
  detail::explain(grading, scans, options, optics.inverted);
  return grading;
}

}  // namespace scan39
