#include "score/scorer.hpp"

#include <algorithm>
#include <cmath>

#include "score/network.hpp"
#include "score/window.hpp"
#include "score/winner.hpp"

namespace scan39::detail {
namespace {

// The build turns the files in weights/ into these lists. They are empty until ./dev train has come to them.
alignas(64) constexpr std::array<std::uint8_t, Network{kGlanceLayers}.weight_count()> kGlanceWeights = {
#include "weights/glance.inc"
};
alignas(64) constexpr std::array<std::uint8_t, Network{kScoreLayers}.weight_count()> kScoreWeights = {
#include "weights/score.inc"
};

constexpr Network kGlanceNetwork{kGlanceLayers, kGlanceWeights.data()};
constexpr Network kScoreNetwork{kScoreLayers, kScoreWeights.data()};

Winner best_character(const Outputs& outputs) { return winner_of(std::span(outputs).first<kPatternCount>()); }

}  // namespace

Glance glance_at(const Bars& bars, Place place) {
  GlanceWindow window;
  const Exposure exposure = cut_window(bars, place, window);
  const Outputs outputs = kGlanceNetwork.run(window.data());
  const Winner best = best_character(outputs);
  const int value = best.value;
  const float lead = best.lead;
  const auto odds_of = [&](int wanted) {
    return outputs[wanted] - std::max(outputs[Output::kNone], outputs[value] - (wanted == value ? lead : 0));
  };
  // No window was trained to move further.
  const auto move = [&](int edge) {
    return kEdgeUnit * place.width() * std::clamp(outputs[Output::kEdges + edge], -4.0F, 4.0F);
  };
  Glance glance{.place = {place.start + move(0), place.end + move(1)},
                .value = value,
                .lead = lead,
                .presence = outputs[value] - outputs[Output::kNone],
                .ends = {outputs[Output::kEnds], outputs[Output::kEnds + 1]},
                .delimits = {odds_of(kStartStop), odds_of(kBackwards[kStartStop])},
                .print = print_of(&outputs[Output::kPrint]),
                .exposure = exposure};
  std::copy_n(&outputs[Output::kKind], kKinds, glance.kinds.begin());
  return glance;
}

Score score(const Bars& bars, Place place, const Context& context) {
  ScoreWindow window;
  cut_window(bars, place, context, window);
  const Outputs outputs = kScoreNetwork.run(window.data());
  const float* open = outputs.data();
  const float* covered = open + Output::kCovered;
  std::array<float, kPatternCount> either;
  std::transform(open, open + kPatternCount, covered, either.begin(),
                 [](float a, float b) { return std::max(a, b); });
  const int value = winner_of(either).value;
  const auto leads_over = [&](const float* odds) {
    float rival = std::numeric_limits<float>::lowest();
    for (int other = 0; other < kPatternCount; ++other)
      rival = other == value ? rival : std::max(rival, odds[other]);
    return Score::Leads{either[value] - rival, either[value] - odds[Output::kNone]};
  };
  return {.value = value,
          .over_open = leads_over(open),
          .over_covered = leads_over(covered),
          .cover = std::ranges::max(std::span(covered, Output::kNone + 1)) -
                   std::ranges::max(std::span(open, Output::kNone + 1)),
          .ends = {outputs[Output::kEnds], outputs[Output::kEnds + 1]},
          .clear = {outputs[Output::kClear], outputs[Output::kClear + 1]}};
}

}  // namespace scan39::detail
