#include "score/window.hpp"

#include <algorithm>
#include <cmath>

#include "support/quick_maths.hpp"
#include "support/resample_kernels.hpp"

namespace scan39::detail {

void sample_window(const Strip& strip, Place place, std::span<float> samples) {
  const auto count = static_cast<int>(samples.size());
  resample(strip.profile().data(), strip.columns(), first_sample_of(place, count),
           place.width() / kCharacterSamples, count, samples.data());
}

std::array<float, kCameraInputs> camera_inputs(const Bars& bars, Place place, Exposure exposure) {
  // Beyond so many pixels for a character, their size no longer shows.
  constexpr float kManyPixels = 50;
  const float pixels = std::min(kManyPixels, place.width() * bars.strip.pixels_per_column());
  return {2.5F * quick_log(pixels / 22), quick_log(exposure.deviation / 25), exposure.mean / 64 - 2,
          bars.light ? 1.0F : 0.0F};
}

}  // namespace scan39::detail
