#include "score/glance.hpp"

#include <algorithm>
#include <utility>

#include "score/winner.hpp"

namespace scan39::detail {
namespace {

// The build turns the files in weights/ into these lists. They are empty until ./dev train has come to them.
alignas(64) constexpr std::array<std::uint8_t, weight_count(glance::kLayers)> kWeights = {
#include "weights/glance.inc"
};

/// The samples at each end of a window that are given in pairs.
constexpr int kCoarseSamples = 20;
/// The input for one deviation of the profile.
constexpr float kProfileGain = 0.8F;

using Outputs = std::array<float, glance::kLayers.back().outputs>;

Outputs run_network(const Bars& bars, Place place) {
  std::array<std::array<std::int16_t, kWidestLayer>, 2> values;
  glance::cut_window(bars, place, std::span(values[0]).first<glance::kLayers[0].inputs>());
  apply_layer(layer_of(glance::kLayers, kWeights.data(), 0), values[0].data(), values[1].data());
  for (std::size_t i = 1; i < glance::kLayers.size(); ++i)
    apply_layer_coarsely(layer_of(glance::kLayers, kWeights.data(), i), values[i % 2].data(),
                         values[1 - i % 2].data());
  Outputs outputs;
  std::ranges::transform(std::span(values[glance::kLayers.size() % 2]).first(outputs.size()), outputs.begin(),
                         number_of);
  return outputs;
}

}  // namespace

void glance::cut_window(const Bars& bars, Place place, std::span<std::int16_t, kLayers[0].inputs> inputs) {
  constexpr int kPairs = kCoarseSamples / 2;
  std::array<float, kExposedSamples + 2 * kCoarseSamples> profile;
  sample_window(bars.strip, bars.strip.profile().data(), place, profile);
  const auto middle = std::span(profile).subspan<kCoarseSamples, kExposedSamples>();
  const Exposure exposure = exposure_of(middle);
  std::array<float, kLayers[0].inputs> numbers{};
  for (std::size_t i = 0; i < kPairs; ++i) {
    numbers[i] = (profile[2 * i] + profile[2 * i + 1]) / 2;
    numbers[kProfileInputs - 1 - i] = (profile.rbegin()[2 * i] + profile.rbegin()[2 * i + 1]) / 2;
  }
  std::ranges::copy(middle, numbers.begin() + kPairs);
  const float gain = kProfileGain * exposure.gain(bars);
  for (float& grey : numbers) grey = (grey - exposure.mean) * gain;
  std::ranges::copy(camera_inputs(bars, place, exposure), numbers.begin() + kProfileInputs);
  for (std::size_t i = 0; i < numbers.size(); ++i) inputs[i] = input_of(numbers[i]);
}

Glance glance_at(const Bars& bars, Place place) {
  const Outputs outputs = run_network(bars, place);
  const Winner best = winner_of(std::span(outputs).first<kPatternCount>());
  const auto odds_of = [&](int wanted) {
    const float rival = outputs[best.value] - (wanted == best.value ? best.lead : 0);
    return outputs[wanted] - std::max(outputs[glance::kNone], rival);
  };
  // No window was trained to move further.
  const auto move = [&](int edge) {
    return glance::kEdgeUnit * place.width() * std::clamp(outputs[glance::kEdges + edge], -4.0F, 4.0F);
  };
  Glance seen{.place = {place.start + move(0), place.end + move(1)},
              .value = best.value,
              .lead = best.lead,
              .presence = outputs[best.value] - outputs[glance::kNone],
              .ends = {outputs[glance::kEnds], outputs[glance::kEnds + 1]},
              .delimits = {odds_of(kStartStop), odds_of(kBackwards[kStartStop])},
              .print = print_of(outputs[glance::kPrint], outputs[glance::kPrint + 1])};
  std::copy_n(&outputs[glance::kKind], kKinds, seen.kinds.begin());
  return seen;
}

}  // namespace scan39::detail
