// Any pixels, corners and options into the verifier: an error, or a report whose figures agree.

#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "require.hpp"
#include "scan39/scan39.hpp"

namespace scan39 {
namespace {

void check_report(const Grading& grading) {
  require(grading.grade >= 0 && grading.grade <= 4 && grading.limiting.has_value() == (grading.grade < 4));
  require(grading.scans.size() == 10 && !grading.explanation.empty() && std::isfinite(grading.narrow));
  for (const ScanProfile& scan : grading.scans) {
    require(scan.measurements.size() == 6 || scan.measurements.size() == 10);
    require(scan.grade == std::ranges::min(scan.measurements, {}, &Measurement::grade).grade);
    require(std::ranges::is_sorted(scan.edges) && scan.edges.size() % 2 == 0);
    for (const Measurement& measurement : scan.measurements) require(std::isfinite(measurement.value));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  Bitmap bitmap = to_bitmap(make("A", {.unit = Unit::px, .narrow = 2, .height = 2, .human_readable = false}));
  Symbol symbol{.raw = "A", .corners = {{{20, 0}, {114, 0}, {114, 2}, {20, 2}}}};
  const auto shift = [&] { return static_cast<float>(input.ConsumeIntegral<std::int8_t>()) / 2; };
  for (Point& corner : symbol.corners) {
    if (input.ConsumeBool()) corner = {corner.x + shift(), corner.y + shift()};
  }
  GradeOptions options;
  if (input.ConsumeBool())
    options = {.dpi = input.ConsumeFloatingPointInRange(1.0, 1000.0),
               .aperture = input.ConsumeProbability<double>()};
  while (input.remaining_bytes() > 0) {
    const auto at = input.ConsumeIntegralInRange<std::size_t>(0, bitmap.pixels.size() - 1);
    const auto count = input.ConsumeIntegralInRange<std::size_t>(1, bitmap.pixels.size() - at);
    std::fill_n(&bitmap.pixels[at], count, input.ConsumeIntegral<std::uint8_t>());
  }
  try {
    check_report(grade_symbol({bitmap.pixels, bitmap.width, bitmap.height}, symbol, options));
  } catch (const Error& error) {
    require(error.code() == ErrorCode::invalid_argument);
  }
  return 0;
}

}  // namespace scan39
