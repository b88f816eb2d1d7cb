#include "score/close_look.hpp"

#include <algorithm>
#include <cmath>

#include "score/winner.hpp"
#include "support/quick_maths.hpp"

namespace scan39::detail {
namespace {

using namespace close_look;

alignas(64) constexpr std::array<std::uint8_t, weight_bytes(kLayers)> kWeights = {
#include "weights/close_look.inc"
};

constexpr Network kNetwork{kLayers, kWeights.data(), kConvolutions};

/// Fills the inputs of the first layer after the convolutions.
void convolve(const Window& window, Value* row) {
  Value* rest = kNetwork.convolve(std::span(window).first(kWindowInputs - kFacts), kLines, row);
  for (std::size_t sample = 0; sample < kExposedSamples; ++sample) *rest++ = window[sample * kLines];
  std::copy(window.end() - kFacts, window.end(), rest);
}

Score judgement_of(const Outputs& outputs) {
  // Far below the best an output no longer counts.
  constexpr float kNegligible = -24;
  const auto at = [&](int index) { return outputs[index]; };
  const float most = greatest_of<kEnds>(outputs.data());
  Outputs chances;
  for (std::size_t i = 0; i < chances.size(); ++i)
    chances[i] = std::min(0.0F, std::max(2 * kNegligible, outputs[i] - most));
  for (float& chance : chances) chance = quick_exp(chance);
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
          .over_open = quick_log((either[value] + least) / rivals[0]),
          .over_covered = quick_log((either[value] + least) / rivals[1]),
          .cover = quick_log((rivals[1] + chances[kCovered + value]) / (rivals[0] + chances[value])),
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
  apply_hidden_layer(kNetwork.layer(layer), LayerRows{count, rows_[first].data(), kWidestLayer,
                                                      next_rows_[first].data(), kWidestLayer});
  rows_.swap(next_rows_);
}

/// Gives each character, at `to`, the means of the characters' kPooled values at `from`.
void CloseLook::pool(int from, int to) {
  const std::span characters = std::span(rows_).subspan(1, windows_.size() - 2);
  std::array<int, kPooled> sums{};
  for (const Row& row : characters) {
    for (int i = 0; i < kPooled; ++i) sums[i] += row[from + i];
  }
  // Rounded, in a way that the compiler makes vectors of.
  const float share = 0.5F / static_cast<float>(characters.size());
  std::array<Value, kPooled> means;
  for (int i = 0; i < kPooled; ++i)
    means[i] = static_cast<Value>(static_cast<float>(2 * sums[i] + std::ssize(characters)) * share);
  for (Row& row : characters) std::ranges::copy(means, row.begin() + to);
}

void CloseLook::run_network(std::vector<Outputs>& outputs) {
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
  outputs.resize(count);
  apply_last_layer(kNetwork.layer(kConvolutions + 3), LayerRows{count, rows_[1].data(), kWidestLayer,
                                                                outputs[0].data(), kLayers.back().outputs});
}

std::span<const Score> CloseLook::judge(const Bars& bars, std::span<const Place> places) {
  cut_windows(bars, places, windows_);
  run_network(outputs_);
  scores_.resize(places.size());
  std::ranges::transform(outputs_, scores_.begin(), judgement_of);
  return scores_;
}

std::span<const Score> CloseLook::judge_again() {
  turn_round(windows_);
  run_network(turned_outputs_);
  for (std::size_t index = 0; index < outputs_.size(); ++index) {
    const Outputs& other = turned_outputs_[outputs_.size() - 1 - index];
    for (int i = 0; i < std::ssize(outputs_[index]); ++i)
      outputs_[index][i] = (outputs_[index][i] + other[turned(i)]) / 2;
    scores_[index] = judgement_of(outputs_[index]);
  }
  return scores_;
}

}  // namespace scan39::detail
