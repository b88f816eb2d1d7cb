#include <algorithm>
#include <cmath>

#include "scan39/limits.hpp"
#include "score/close_look.hpp"
#include "support/median.hpp"
#include "support/quick_maths.hpp"

namespace scan39::detail::close_look {
namespace {

using Samples = std::array<float, kExposedSamples>;

/// The input for one deviation: of the profile; of its detail, which is faint under blur; of a band's
/// difference from it; and of the paper beyond the bars, which may be far lighter or darker than they are.
constexpr float kProfileGain = 1;
constexpr float kDetailGain = 3;
constexpr float kBandGain = 1.6F;
constexpr float kPaperGain = 0.7F;

/// A window beyond an end is this many times as wide as the others. It then reaches past the quiet zone, to
/// where the label would go on if that were a cover.
constexpr float kBeyondScale = 2;

constexpr int kFirstHeight = kLines - Strip::kHeights;
constexpr int kPairedFacts = 6;

Samples profile_at(const Strip& strip, Place place) {
  Samples samples;
  sample_window(strip, place, samples);
  return samples;
}

void put_lines(const Bars& bars, Place place, Exposure exposure, Window& window) {
  const float gain = bars.gain(exposure);
  const float paper = kPaperGain * gain;
  const float band = kBandGain * gain;
  const float blank = kPaperGain - exposure.mean * paper;
  const std::span slices = bars.strip.slices();
  cut_slices(slices.data(), static_cast<int>(slices.size()),
             SliceWindow{.start = first_sample_of(place, kExposedSamples),
                         .step = place.width() / kCharacterSamples,
                         .count = kExposedSamples,
                         .gains = {kProfileGain * gain, 0, paper, band, band, band, band, paper},
                         .offsets = {-exposure.mean * kProfileGain * gain, 0, blank, 0, 0, 0, 0, blank}},
             window.data());
  constexpr int kReach = 2;
  const Samples profile = profile_at(bars.strip, place);
  std::array<Value, kExposedSamples - 2 * kReach> detail;
  for (std::size_t i = 0; i < detail.size(); ++i)
    detail[i] =
        input_of((profile[i + kReach] - (profile[i] + profile[i + 2 * kReach]) / 2) * (kDetailGain * gain));
  for (std::size_t i = 0; i < detail.size(); ++i) window[(i + kReach) * kLines + 1] = detail[i];
}

/// In which a window begins at one end of a character, and leads away from it.
Place place_beyond(Place end, int side) {
  const float width = kBeyondScale * end.width();
  const float reach = width * kExposedSamples / kCharacterSamples / 2;
  const float middle = side == 0 ? end.start - reach : end.end + reach;
  return {middle - width / 2, middle + width / 2};
}

}  // namespace

void cut_windows(const Bars& bars, std::span<const Place> places, std::vector<Window>& windows) {
  // Training has few that are longer, or higher for a character's width, and more would tell nothing new.
  constexpr float kLongChain = 10;
  constexpr float kHighBars = 1.1F;
  const auto count = static_cast<int>(places.size());
  std::array<Exposure, limits::kMaxSymbolLength + 3> exposures;
  for (int index = 0; index < count; ++index)
    exposures[index] = measure_exposure(profile_at(bars.strip, places[index]).data(), kExposedSamples);
  const auto median = [&](float Exposure::*field) {
    std::array<float, exposures.size()> values;
    for (int index = 0; index < count; ++index) values[index] = exposures[index].*field;
    return median_of(std::span(values).first(count));
  };
  const Exposure usual{median(&Exposure::mean), median(&Exposure::deviation)};

  windows.resize(count + 2);
  for (int index = -1; index <= count; ++index) {
    const int character = std::clamp(index, 0, count - 1);
    const Place place = places[character];
    const Exposure exposure = exposures[character];
    Window& window = windows[index + 1];
    put_lines(bars, index == character ? place : place_beyond(place, index < 0 ? 0 : 1), exposure, window);

    const Place before = places[std::max(0, character - 1)];
    const Place after = places[std::min(count - 1, character + 1)];
    const auto gap = [&](float columns) { return std::max(-3.0F, 12 * columns / place.width() - 1); };
    const auto next =
        std::ranges::transform(camera_inputs(bars, place, exposure), window.end() - kFacts, input_of).out;
    // The last kPairedFacts are of before and after, in turn.
    const std::array<float, kFacts - kCameraInputs> facts = {
        2 * quick_log(exposure.deviation / usual.deviation),
        (exposure.mean - usual.mean) * bars.gain(usual),
        quick_log(usual.deviation / (usual.mean + 1)) + 1,
        std::min(static_cast<float>(count), kLongChain) / 3 - 2,
        2 * quick_log(std::min(kHighBars, bars.strip.bar_height() / place.width())) + 0.5F,
        bars.strip.path().is_smoothed() ? 1.0F : 0.0F,
        gap(place.start - before.end),
        gap(after.start - place.end),
        8 * quick_log(before.width() / place.width()),
        8 * quick_log(after.width() / place.width()),
        index < 0 ? 2.0F : 0.0F,
        index == count ? 2.0F : 0.0F};
    std::ranges::transform(facts, next, input_of);
  }
}

void turn_round(std::span<Window> windows) {
  std::ranges::reverse(windows);
  for (Window& window : windows) {
    const Window old = window;
    for (int i = 0; i < kExposedSamples; ++i) {
      const Value* from = old.data() + std::ptrdiff_t{kExposedSamples - 1 - i} * kLines;
      Value* to = window.data() + std::ptrdiff_t{i} * kLines;
      std::reverse_copy(from + kFirstHeight, from + kLines, std::copy_n(from, kFirstHeight, to));
    }
    for (int i = kWindowInputs - kPairedFacts; i < kWindowInputs; ++i) window[i] = old[i ^ 1];
  }
}

}  // namespace scan39::detail::close_look
