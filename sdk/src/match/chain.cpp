#include "match/chain.hpp"

#include <cmath>
#include <numeric>

#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

/// A narrow element as a share of its character, near enough for any ratio.
constexpr float kNarrow = 1 / 13.5F;

/// Chains that are kept, unless they are this far behind the best, or within so many narrow elements of a
/// better one.
constexpr std::size_t kAlive = 3;
constexpr float kMostBehind = 1.5F;
constexpr float kSamePlace = 0.3F;

/// A misfit is 1 less a likeness. Below this, a better one says little more.
constexpr float kLeastMisfit = 0.04F;

/// How far from its expected place a character is sought, in narrow elements, and what each squared
/// narrow element of that distance takes from the score.
constexpr float kReach = 1.9F;
constexpr float kDriftCost = 0.25F;
constexpr float kMostDriftCost = 0.8F;
/// The reach grows by this factor after an unseen character, and the unknown first gap costs this share.
constexpr float kBlindReach = 1.4F;
constexpr float kFirstGapCostShare = 1.0F / 3;

/// Most gaps are one narrow element. If that makes the second character less than this many times as wide
/// as expected, its distance measures its width better than the anchor did, and counts by this share.
constexpr float kNarrowGapWidth = 1.07F;
constexpr float kWidthGain = 0.7F;

/// The shares of a surprising distance that go into the pitch and into its trend, which perspective gives
/// it, and the share of the trend that lasts to the next character.
constexpr float kPitchGain = 0.6F;
constexpr float kTrendGain = 0.25F;
constexpr float kTrendKept = 0.85F;

/// Where no character gains this much, a chain that has reached kProvenScore also tries one that a crease
/// has stretched or squeezed by a factor, at a cost.
constexpr float kGoodGain = 0.5F;
constexpr float kProvenScore = 1.5F;
constexpr std::array<float, 3> kCreaseStretches = {0.78F, 0.885F, 1.13F};
constexpr float kCreaseCost = 0.25F;

/// Characters in a row that may fit nothing, and what each takes from the score.
constexpr int kMostUnseen = 4;
constexpr float kUnseenCost = 0.25F;
/// Fainter than this share of the characters before it, a fit is to noise or glare.
constexpr float kLeastAmplitude = 0.15F;

constexpr Effort kEffortPerLink = 2.2F;

/// A closing this alike ends the search, if gaps are below this many narrow elements and the half character
/// beyond it varies by less than this share of its amplitude, which is about twice the contrast.
constexpr float kSureClosing = 0.8F;
constexpr float kSureGap = 4;
constexpr float kCalmShare = 0.15F;

float gain_of(const Bank& bank, float likeness) {
  return std::log(bank.chance_misfit() / (1 - likeness + kLeastMisfit));
}

float drift_cost(float distance, float width) {
  const float narrows = distance / (kNarrow * width);
  return std::min(kMostDriftCost, kDriftCost * narrows * narrows);
}

/// Whether some of the stretch just beyond a character has clearly less ink than the character, as a quiet
/// zone has.
bool is_lighter_beyond(const Profile& ink, float centre, float width) {
  const auto mean = [&](float from, float to) {
    const int first = std::clamp(static_cast<int>(centre + from * width), 0, ink.size() - 1);
    const int end = std::clamp(static_cast<int>(centre + to * width), first + 1, ink.size());
    return std::accumulate(ink.values.begin() + first, ink.values.begin() + end, 0.0F) /
           static_cast<float>(end - first);
  };
  return std::min(mean(0.5F, 0.75F), mean(0.6F, 0.9F)) < mean(-0.3F, 0.4F);
}

bool is_calm_beyond(const Profile& ink, const Placement& character, float amplitude) {
  std::array<float, 16> samples{};
  ink.sample(character.centre + 0.62F * character.width, character.width / 40,
             static_cast<int>(samples.size()), samples.data());
  const auto [least, most] = std::ranges::minmax(samples);
  return most - least < kCalmShare * amplitude;
}

}  // namespace

ChainFinder::Link ChainFinder::link_to(int from, const Fit& fit, float gain, float stretch) const {
  const Link& last = links_[from];
  Link link{.character = {fit.centre, last.width, fit.index},
            .previous = from,
            .length = last.length + 1,
            .amplitude = (last.amplitude + fit.amplitude) / 2,
            .score = last.score + gain};
  const float distance = fit.centre - last.character.centre;
  if (last.length == 1) {
    const float width = distance / (1 + kNarrow) * std::sqrt(last.trend);
    if (width < kNarrowGapWidth * last.width) link.character.width += kWidthGain * (width - last.width);
    link.trend = last.trend;
    link.pitch = distance * link.trend;
    link.width = link.character.width * link.trend;
    return link;
  }
  if (stretch != 1) {
    // Beyond a crease the past says little.
    link.width = link.character.width = last.width * stretch;
    link.pitch = last.pitch * stretch;
    return link;
  }
  const float surprise = (distance / last.pitch - 1) / static_cast<float>(1 + last.unseen);
  link.trend = 1 + kTrendKept * (last.trend - 1) + kTrendGain * surprise;
  link.character.width *= 1 + kPitchGain * surprise;
  link.pitch = last.pitch * (1 + kPitchGain * surprise) * link.trend;
  link.width = link.character.width * link.trend;
  return link;
}

/// Tries the next character at `stretch` times its expected width, and returns the best gain.
float ChainFinder::add_candidates(const Profile& ink, const Bank& bank, const Opening& opening, int from,
                                  float stretch) {
  const Link& last = links_[from];
  const float width = last.width * stretch;
  const bool second = last.length == 1;
  const float reach = kReach * kNarrow * width * (last.unseen > 0 ? kBlindReach : 1);
  const float expected = last.character.centre + last.pitch * (1 + stretch) / 2;
  const Slide slide =
      second ? bank.slide(ink, width,
                          last.character.centre + opening.least_pitch * std::min(width, last.character.width),
                          last.character.centre + opening.most_pitch * width)
             : bank.slide(ink, width, expected - reach, expected + reach);
  float best = -kUnseenCost;
  for (int place = 0; place < slide.places; ++place) {
    if (!slide.is_peak(place)) continue;
    const Fit fit = slide.peak(place);
    if (fit.amplitude < kLeastAmplitude * last.amplitude || fit.index >= kPatternCount) continue;
    const float drift = drift_cost(fit.centre - expected, width) *
                        (second ? kFirstGapCostShare : 1 / static_cast<float>(1 + last.unseen));
    const float gain = gain_of(bank, fit.likeness) - drift - (stretch == 1 ? 0 : kCreaseCost);
    if (gain <= -kUnseenCost) continue;
    candidates_.push_back(link_to(from, fit, gain, stretch));
    best = std::max(best, gain);
  }
  return best;
}

void ChainFinder::extend(const Profile& ink, const Bank& bank, const Opening& opening, int from) {
  const Link& last = links_[from];
  const float expected = last.character.centre + last.pitch;
  if (expected > static_cast<float>(ink.size())) return;
  const float best = add_candidates(ink, bank, opening, from, 1);
  if (best >= kGoodGain) return;
  if (last.score > kProvenScore && last.unseen == 0) {
    for (const float stretch : kCreaseStretches) {
      add_candidates(ink, bank, opening, from, stretch);
      close(ink, bank, from, stretch);
    }
  }
  // Only a chain that has shown its pitch may step over what is hidden.
  if (last.unseen < kMostUnseen && (last.score > kGoodGain || last.length == 1)) {
    candidates_.push_back({.character = {expected, last.width},
                           .previous = from,
                           .length = last.length + 1,
                           .unseen = last.unseen + 1,
                           .pitch = last.pitch,
                           .width = last.width,
                           .amplitude = last.amplitude,
                           .score = last.score - kUnseenCost});
  }
}

/// Tries the closing character after `from`. Returns whether it is beyond doubt.
bool ChainFinder::close(const Profile& ink, const Bank& bank, int from, float stretch) {
  const Link& last = links_[from];
  if (last.length < 2) return false;
  const float width = last.width * stretch;
  const float expected = last.character.centre + last.pitch * (1 + stretch) / 2;
  if (!is_lighter_beyond(ink, expected, width)) return false;
  const float reach = kReach * kNarrow * width;
  Fit fit = Bank::closings().slide(ink, width, expected - reach, expected + reach).best();
  fit.index = Bank::end_value(fit.index);
  if (fit.index != links_[0].character.value || fit.amplitude < kLeastAmplitude * last.amplitude ||
      gain_of(bank, fit.likeness) < -kUnseenCost) {
    return false;
  }
  const Link link =
      link_to(from, fit,
              gain_of(bank, fit.likeness) -
                  drift_cost(fit.centre - expected, width) / static_cast<float>(1 + last.unseen) -
                  (stretch == 1 ? 0 : kCreaseCost),
              stretch);
  if (closing_.previous < 0 || link.score > closing_.score) closing_ = link;
  return fit.likeness > kSureClosing && last.pitch < (1 + kSureGap * kNarrow) * width &&
         is_calm_beyond(ink, link.character, link.amplitude);
}

/// Keeps the best few candidates that differ in place.
void ChainFinder::prune() {
  std::ranges::sort(candidates_, std::greater{}, &Link::score);
  alive_.clear();
  for (const Link& candidate : candidates_) {
    if (alive_.size() == kAlive || candidate.score < candidates_[0].score - kMostBehind) break;
    const bool repeats = std::ranges::any_of(alive_, [&](int other) {
      const float near = kSamePlace * kNarrow * candidate.character.width;
      return std::abs(links_[other].character.centre - candidate.character.centre) < near &&
             std::abs(links_[other].pitch - candidate.pitch) < near;
    });
    if (repeats) continue;
    alive_.push_back(static_cast<int>(links_.size()));
    links_.push_back(candidate);
  }
}

Effort ChainFinder::follow(const Profile& ink, const Bank& bank, const Opening& opening, Chain& chain) {
  links_.assign(1, {.character = opening.character,
                    .pitch = (1 + kNarrow) * opening.character.width * (1 + opening.trend) / 2,
                    .width = opening.character.width * opening.trend,
                    .trend = opening.trend,
                    .amplitude = opening.amplitude});
  alive_.assign(1, 0);
  closing_ = {};
  for (int length = 1; length < limits::kMaxSymbolLength + 2 && !alive_.empty(); ++length) {
    candidates_.clear();
    bool sure = false;
    for (const int from : alive_) {
      sure |= close(ink, bank, from, 1) && from == alive_.front();
      if (!sure) extend(ink, bank, opening, from);
    }
    if (sure) break;
    prune();
  }

  // A closing far behind the best open chain was a likeness among the data.
  const Link& open = *std::ranges::max_element(links_, {}, &Link::score);
  chain.closed = closing_.previous >= 0 && closing_.score > open.score - kMostBehind;
  const Link* link = chain.closed ? &closing_ : &open;
  chain.score = link->score;
  chain.characters.resize(link->length);
  for (std::size_t i = chain.characters.size(); i-- > 0;) {
    chain.characters[i] = link->character;
    if (link->previous >= 0) link = &links_[link->previous];
  }
  return kEffortPerLink * static_cast<float>(links_.size() + 1);
}

}  // namespace scan39::detail
