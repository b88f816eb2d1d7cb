#include "score/close_look.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "score/winner.hpp"

namespace scan39::detail {
namespace {

using namespace close_look;

alignas(64) constexpr std::array<std::uint8_t, weight_count(kLayers)> kWeights = {
#include "weights/close_look.inc"
};

/// Fills the inputs of the first layer after the convolutions.
void convolve(const Window& window, std::int16_t* row) {
  std::array<std::array<std::int16_t, kExposedSamples / 2 * kLayers[0].outputs>, 2> between;
  const std::int16_t* inputs = window.data();
  int places = kExposedSamples;
  int channels = kLines;
  for (int index = 0; index < kConvolutions; ++index) {
    const Layer layer = layer_of(kLayers, kWeights.data(), index);
    std::int16_t* outputs = index + 1 < kConvolutions ? between[index % 2].data() : row;
    places = (places - layer.inputs / channels) / 2 + 1;
    apply_layer_to_rows(layer, LayerRows{places, inputs, 2 * channels, outputs, layer.outputs});
    inputs = outputs;
    channels = layer.outputs;
  }
  std::int16_t* rest = row + std::ptrdiff_t{places} * channels;
  for (std::size_t sample = 0; sample < kExposedSamples; ++sample) *rest++ = window[sample * kLines];
  std::copy(window.end() - kFacts, window.end(), rest);
}

Score score_of(const Outputs& outputs) {
  // Far below the best an output no longer counts, and its exponential is not worth the time.
  constexpr float kNegligible = -24;
  const auto at = [&](int index) { return number_of(outputs[index]); };
  const float most = number_of(*std::max_element(outputs.begin(), outputs.begin() + kEnds));
  std::array<float, kEnds> chances;
  for (int i = 0; i < kEnds; ++i) chances[i] = at(i) - most > kNegligible ? std::exp(at(i) - most) : 0;
  std::array<float, kPatternCount> either;
  for (int value = 0; value < kPatternCount; ++value)
    either[value] = chances[value] + chances[kCovered + value];
  const int value = winner_of(either).value;
  const float least = std::exp(kNegligible);
  std::array<float, 2> rivals = {least, least};
  for (int other = 0; other <= kNone; ++other) {
    if (other != value) rivals = {rivals[0] + chances[other], rivals[1] + chances[kCovered + other]};
  }
  return {.value = value,
          .over_open = std::log((either[value] + least) / rivals[0]),
          .over_covered = std::log((either[value] + least) / rivals[1]),
          .cover = std::log((rivals[1] + chances[kCovered + value]) / (rivals[0] + chances[value])),
          .ends = {at(kEnds), at(kEnds + 1)},
          .clear = {at(kClear), at(kClear + 1)},
          .print = print_of(at(kPrint), at(kPrint + 1))};
}

/// Where an output stands when the symbol is turned round.
int turned(int output) {
  if (output >= kEnds) return output < kPrint ? output ^ 1 : output;
  const int value = output % kCovered;
  return value == kNone ? output : output - value + kBackwards[value];
}

}  // namespace

/// Replaces `count` rows from `first` on by their outputs.
void CloseLook::apply(int layer, int first, int count) {
  apply_layer_to_rows(
      layer_of(kLayers, kWeights.data(), layer),
      LayerRows{count, rows_[first].data(), kWidestLayer, next_rows_[first].data(), kWidestLayer});
  rows_.swap(next_rows_);
}

/// Gives each character, at `to`, the means of the characters' kPooled values at `from`.
void CloseLook::pool(int from, int to) {
  const std::span characters = std::span(rows_).subspan(1, windows_.size() - 2);
  std::array<int, kPooled> sums{};
  for (const Row& row : characters) {
    for (int i = 0; i < kPooled; ++i) sums[i] += row[from + i];
  }
  std::array<std::int16_t, kPooled> means;
  for (int i = 0; i < kPooled; ++i)
    means[i] = static_cast<std::int16_t>(sums[i] / static_cast<int>(characters.size()));
  for (Row& row : characters) std::ranges::copy(means, row.begin() + to);
}

/// Leaves each character's outputs in its row.
void CloseLook::run_network() {
  const int count = static_cast<int>(windows_.size()) - 2;
  room_for(rows_, count + 2);
  room_for(next_rows_, count + 2);
  for (int index = 0; index < count + 2; ++index) convolve(windows_[index], rows_[index].data());
  apply(kConvolutions, 0, count + 2);

  constexpr int kOwn = kLayers[kConvolutions].outputs;
  for (int index = 1; index <= count; ++index) {
    std::copy_n(rows_[index - 1].begin(), kTold, rows_[index].begin() + kOwn);
    std::copy_n(rows_[index + 1].begin() + kTold, kTold, rows_[index].begin() + kOwn + kTold);
  }
  pool(kOwn - kPooled, kOwn + 2 * kTold);
  apply(kConvolutions + 1, 1, count);
  pool(0, kLayers[kConvolutions + 1].outputs);
  apply(kConvolutions + 2, 1, count);
  apply(kConvolutions + 3, 1, count);
}

std::span<const Score> CloseLook::judge(const Bars& bars, std::span<const Place> places) {
  cut_windows(bars, places, windows_);
  run_network();
  outputs_.resize(places.size());
  scores_.resize(places.size());
  for (std::size_t index = 0; index < places.size(); ++index) {
    std::copy_n(rows_[index + 1].begin(), outputs_[index].size(), outputs_[index].begin());
    scores_[index] = score_of(outputs_[index]);
  }
  return scores_;
}

std::span<const Score> CloseLook::judge_again() {
  turn_round(windows_);
  run_network();
  for (std::size_t index = 0; index < outputs_.size(); ++index) {
    const Row& row = rows_[outputs_.size() - index];
    for (int i = 0; i < std::ssize(outputs_[index]); ++i)
      outputs_[index][i] = std::midpoint(outputs_[index][i], row[turned(i)]);
    scores_[index] = score_of(outputs_[index]);
  }
  return scores_;
}

}  // namespace scan39::detail
