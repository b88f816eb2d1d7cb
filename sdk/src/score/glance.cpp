#include "score/glance.hpp"

#include <algorithm>
#include <utility>

#include "score/winner.hpp"

namespace scan39::detail {
namespace {

// The build turns the files in weights/ into these lists. They are empty until ./dev train has come to them.
alignas(64) constexpr std::array<std::uint8_t, weight_bytes(glance::kLayers)> kWeights = {
#include "weights/glance.inc"
};

/// The samples at each end of a window that are given in pairs.
constexpr int kCoarseSamples = 20;
/// The input for one deviation of the profile.
constexpr float kProfileGain = 0.8F;

using Outputs = std::array<float, glance::kLayers.back().outputs>;

Glance glance_of(const Outputs& outputs, Place place) {
  const Winner best = winner_of(std::span(outputs).first<kPatternCount>());
  const auto odds_of = [&](int wanted) {
    const float rival = outputs[best.value] - (wanted == best.value ? best.lead : 0);
    return outputs[wanted] - std::max(outputs[glance::kNone], rival);
  };
  // No window was trained to move further.
  const auto move = [&](int edge) {
    return glance::kEdgeUnit * place.width() * std::clamp(outputs[glance::kEdges + edge], -4.0F, 4.0F);
  };
  return {.place = {place.start + move(0), place.end + move(1)},
          .value = best.value,
          .lead = best.lead,
          .presence = outputs[best.value] - outputs[glance::kNone],
          .ends = {outputs[glance::kEnds], outputs[glance::kEnds + 1]},
          .delimits = {odds_of(kStartStop), odds_of(kBackwards[kStartStop])},
          .print = print_of(outputs[glance::kPrint], outputs[glance::kPrint + 1])};
}

}  // namespace

void glance::cut_window(const Bars& bars, Place place, std::span<Value, kLayers[0].inputs> inputs) {
  constexpr int kPairs = kCoarseSamples / 2;
  std::array<float, kExposedSamples + 2 * kCoarseSamples> profile;
  sample_window(bars.strip, place, profile);
  const auto middle = std::span(profile).subspan<kCoarseSamples, kExposedSamples>();
  const Exposure exposure = measure_exposure(middle.data(), kExposedSamples);
  std::array<float, kLayers[0].inputs> numbers{};
  for (std::size_t i = 0; i < kPairs; ++i) {
    numbers[i] = (profile[2 * i] + profile[2 * i + 1]) / 2;
    numbers[kProfileInputs - 1 - i] = (profile.rbegin()[2 * i] + profile.rbegin()[2 * i + 1]) / 2;
  }
  std::ranges::copy(middle, numbers.begin() + kPairs);
  make_inputs(numbers.data(), static_cast<int>(numbers.size()), exposure.mean,
              kProfileGain * bars.gain(exposure), inputs.data());
  std::ranges::transform(camera_inputs(bars, place, exposure), inputs.begin() + kProfileInputs, input_of);
}

void glance_at(const Bars& bars, std::span<const Place> places, Glance* glances) {
  if (places.empty()) return;
  std::array<std::array<Value, glance::kLayers[0].inputs>, kMostGlances> inputs;
  for (std::size_t i = 0; i < places.size(); ++i) glance::cut_window(bars, places[i], inputs[i]);
  std::array<Outputs, kMostGlances> outputs;
  Network{glance::kLayers, kWeights.data()}.finish(inputs[0].data(), static_cast<int>(places.size()),
                                                   outputs[0].data());
  std::transform(outputs.begin(), outputs.begin() + std::ssize(places), places.begin(), glances, glance_of);
}

Glance glance_at(const Bars& bars, Place place) {
  Glance seen;
  glance_at(bars, {&place, 1}, &seen);
  return seen;
}

}  // namespace scan39::detail
