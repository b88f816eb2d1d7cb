#include "score/window.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "score/network.hpp"
#include "support/resample_kernels.hpp"

namespace scan39::detail {
namespace {

constexpr int kCharacterSamples = 40;
constexpr int kSideSamples = 32;
constexpr int kSamples = kCharacterSamples + 2 * kSideSamples;
/// The samples at each end that the profile gives in pairs, and the heights in fours.
constexpr int kCoarseProfile = 20;
constexpr int kCoarseHeights = 28;

using Samples = std::array<float, kSamples>;

/// What is added to a window's variance, in squared grey levels, so that blank paper stays blank.
constexpr float kLeastVariance = 0.5F;
/// The input for one deviation: of the profile, of a band's difference from it, and of the paper beyond the
/// bars, which may be far lighter or darker than they are.
constexpr float kProfileGain = 0.8F;
constexpr float kBandGain = 1.2F;
constexpr float kPaperGain = 0.45F;

constexpr Print kUsualPrint = {2.5F, 0, 0.6F, 0.08F, 0};
constexpr Print kPrintUnit = {0.4F, 0.25F, 0.25F, 0.06F, 0.15F};

std::int8_t input_of(float value) {
  const float steps = std::min(127.0F, std::max(-127.0F, value * kInputUnit));
  return static_cast<std::int8_t>(static_cast<int>(steps + 128.5F) - 128);
}

Samples sample(const Strip& strip, const float* line, Place place) {
  const float step = place.width() / kCharacterSamples;
  Samples samples;
  resample(line, strip.columns(), place.start + (0.5F - kSideSamples) * step, step, kSamples, samples.data());
  return samples;
}

/// Writes the mean of each `kGroup` of `count` samples, less `zero` and times `gain`.
template <int kGroup>
std::int8_t* put(const float* samples, int count, float zero, float gain, std::int8_t* inputs) {
  for (int i = 0; i < count / kGroup; ++i) {
    float sum = 0;
    for (int member = 0; member < kGroup; ++member) sum += samples[kGroup * i + member];
    inputs[i] = input_of((sum / kGroup - zero) * gain);
  }
  return inputs + count / kGroup;
}

/// The middle in groups of `kGroup`, and `coarse` samples at each end in groups of twice as many.
template <int kGroup>
std::int8_t* put_line(const Samples& samples, int coarse, float zero, float gain, std::int8_t* inputs) {
  inputs = put<2 * kGroup>(samples.data(), coarse, zero, gain, inputs);
  inputs = put<kGroup>(samples.data() + coarse, kSamples - 2 * coarse, zero, gain, inputs);
  return put<2 * kGroup>(samples.data() + kSamples - coarse, coarse, zero, gain, inputs);
}

Exposure exposure_of(const Samples& samples) {
  constexpr int kCount = kSamples - 2 * kCoarseProfile;
  // The lanes let the compiler use vectors.
  std::array<float, 4> sums{};
  std::array<float, 4> squares{};
  const float near_mean = samples[kSamples / 2];
  for (int i = kCoarseProfile; i < kCoarseProfile + kCount; i += 4) {
    for (int lane = 0; lane < 4; ++lane) {
      const float grey = samples[i + lane] - near_mean;
      sums[lane] += grey;
      squares[lane] += grey * grey;
    }
  }
  const float mean = (sums[0] + sums[1] + sums[2] + sums[3]) / kCount;
  const float square = (squares[0] + squares[1] + squares[2] + squares[3]) / kCount;
  return {near_mean + mean, std::sqrt(std::max(0.0F, square - mean * mean) + kLeastVariance)};
}

/// Ink is positive in either polarity.
float gain_of(const Bars& bars, Exposure exposure) { return (bars.light ? 1 : -1) / exposure.deviation; }

std::int8_t* put_glance(const Bars& bars, Place place, const Samples& profile, Exposure exposure,
                        std::int8_t* inputs) {
  // Beyond so many pixels for a character, their size no longer shows.
  constexpr float kManyPixels = 50;
  inputs =
      put_line<1>(profile, kCoarseProfile, exposure.mean, kProfileGain * gain_of(bars, exposure), inputs);
  const float pixels = std::min(kManyPixels, place.width() * bars.strip.pixels_per_column());
  for (const float value : {2.5F * std::log(pixels / 22), std::log(exposure.deviation / 25),
                            exposure.mean / 64 - 2, bars.light ? 1.0F : 0.0F})
    *inputs++ = input_of(value);
  return inputs;
}

}  // namespace

std::array<float, 5> numbers_of(const Print& print) {
  const auto number = [&](float Print::*field) {
    return (print.*field - kUsualPrint.*field) / kPrintUnit.*field;
  };
  return {number(&Print::ratio), number(&Print::growth), number(&Print::blur), number(&Print::unevenness),
          number(&Print::tone)};
}

Print print_of(const float* numbers) {
  const auto next = [&](float Print::*field) { return kUsualPrint.*field + *numbers++ * kPrintUnit.*field; };
  return {next(&Print::ratio), next(&Print::growth), next(&Print::blur), next(&Print::unevenness),
          next(&Print::tone)};
}

Exposure cut_window(const Bars& bars, Place place, GlanceWindow& window) {
  const Samples profile = sample(bars.strip, bars.strip.profile().data(), place);
  const Exposure exposure = exposure_of(profile);
  put_glance(bars, place, profile, exposure, window.data());
  return exposure;
}

void cut_window(const Bars& bars, Place place, const Context& context, ScoreWindow& window) {
  const Samples profile = sample(bars.strip, bars.strip.profile().data(), place);
  const Exposure exposure = exposure_of(profile);
  const float gain = gain_of(bars, exposure);
  std::int8_t* inputs = put_glance(bars, place, profile, exposure, window.data());
  for (int height = 0; height < Strip::kHeights; ++height) {
    Samples samples = sample(bars.strip, bars.strip.height(height), place);
    if (height == 0 || height == Strip::kHeights - 1) {
      inputs = put_line<2>(samples, kCoarseHeights, exposure.mean, kPaperGain * gain, inputs);
      continue;
    }
    for (int i = 0; i < kSamples; ++i) samples[i] -= profile[i];
    inputs = put_line<2>(samples, kCoarseHeights, 0, kBandGain * gain, inputs);
  }
  for (const float value : numbers_of(context.print)) *inputs++ = input_of(value);
  for (const float value : {10 * context.gap - 1, context.lead / 3 - 2,
                            2 * std::log(exposure.deviation / context.exposure.deviation),
                            (exposure.mean - context.exposure.mean) * gain_of(bars, context.exposure),
                            std::log(context.exposure.deviation / (context.exposure.mean + 1)) + 1})
    *inputs++ = input_of(value);
}

}  // namespace scan39::detail
