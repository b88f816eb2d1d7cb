#include "score/window.hpp"

#include <algorithm>
#include <cmath>

#include "support/resample_kernels.hpp"

namespace scan39::detail {

void sample_window(const Strip& strip, const float* line, Place place, std::span<float> samples) {
  const auto count = static_cast<int>(samples.size());
  const float step = place.width() / kCharacterSamples;
  const float first = place.start + static_cast<float>(kCharacterSamples + 1 - count) / 2 * step;
  resample(line, strip.columns(), first, step, count, samples.data());
}

Exposure exposure_of(std::span<const float, kExposedSamples> profile) {
  // In squared grey levels. It keeps blank paper blank.
  constexpr float kLeastVariance = 0.5F;
  // The lanes let the compiler use vectors.
  std::array<float, 4> sums{};
  std::array<float, 4> squares{};
  const float near_mean = profile[kExposedSamples / 2];
  for (int i = 0; i < kExposedSamples; i += 4) {
    for (int lane = 0; lane < 4; ++lane) {
      const float grey = profile[i + lane] - near_mean;
      sums[lane] += grey;
      squares[lane] += grey * grey;
    }
  }
  const float mean = (sums[0] + sums[1] + sums[2] + sums[3]) / kExposedSamples;
  const float square = (squares[0] + squares[1] + squares[2] + squares[3]) / kExposedSamples;
  return {near_mean + mean, std::sqrt(std::max(0.0F, square - mean * mean) + kLeastVariance)};
}

std::array<float, kCameraInputs> camera_inputs(const Bars& bars, Place place, Exposure exposure) {
  // Beyond so many pixels for a character, their size no longer shows.
  constexpr float kManyPixels = 50;
  const float pixels = std::min(kManyPixels, place.width() * bars.strip.pixels_per_column());
  return {2.5F * std::log(pixels / 22), std::log(exposure.deviation / 25), exposure.mean / 64 - 2,
          bars.light ? 1.0F : 0.0F};
}

}  // namespace scan39::detail
