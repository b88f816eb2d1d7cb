#include "match/matcher.hpp"

#include <cmath>
#include <utility>

namespace scan39::detail {
namespace {

/// How many proposals a ribbon gets before it is given up, and how many while none has looked like Code 39.
/// More read more, and slow frames with unreadable bars.
constexpr int kMostFits = 5;
constexpr int kMostFitsOfStrangers = 2;

/// The least score for each character of a chain that is worth fitting, and the share of the ribbon's bars
/// that an open one must span.
constexpr float kLeastGain = 0.15F;
constexpr float kLeastOpenShare = 0.4F;
/// An open chain is fitted only to learn the appearance, for which so many characters do.
constexpr std::size_t kOpenCharacters = 12;
/// A chain this long did not fail for its guess. On a steeply tilted label each character is this much wider
/// than the last.
constexpr std::size_t kStartedChain = 6;
constexpr float kSteepTrend = 1.09F;
/// A chain that misses its end finds at most so many characters in what follows.
constexpr int kMostOverrun = 4;
/// The least Anchor::merit that is followed, and its least share of the best so far. Of 666 labels that only
/// the matcher read, 3 began with less, and so did more than half of the anchors that led nowhere.
constexpr float kLeastMerit = 24;
constexpr float kMeritShare = 0.65F;
/// Anchor::merit of a good likeness.
constexpr float kGoodAnchor = 38;
/// SymbolFit::usual_separation from which a fit looks like Code 39, and from which it is clean if it
/// spans this share of the bars.
constexpr float kFamiliarSeparation = 0.6F;
constexpr float kCleanSeparation = 8;
constexpr float kCleanShare = 0.85F;

/// A clean fit of a ribbon this coherent leaves nothing for another trace to find.
constexpr float kFlawlessCoherence = 0.95F;

/// The distance from one character to the next, in their widths, without a gap; and how far a second
/// search looks around the fitted one.
constexpr float kLeastPitch = 0.97F;
constexpr float kPitchReach = 0.15F;

constexpr Effort kEffortPerOnset = 15;

}  // namespace

/// Whether no other anchor would do better.
bool Matcher::is_exhausted() const {
  const auto [from_start, from_end] = progress_.clean;
  return (from_start && from_end) || ((from_start || from_end) && verdict_->is_framed());
}

bool Matcher::goes_on(Effort allowance) const {
  return !verdict_->is_sure() && !is_exhausted() && progress_.effort + checker_->effort() < allowance &&
         progress_.fits < (progress_.familiar ? kMostFits : kMostFitsOfStrangers);
}

/// Of the ribbon's bars, by the chain.
float Matcher::share_spanned() const {
  const Placement& first = chain_.characters.front();
  return (chain_.characters.back().centre - first.centre + first.width) /
         (static_cast<float>(ink_.size()) - 2 * checker_->path().margin());
}

void Matcher::propose(const Appearance& guess, const Onset& onset) {
  ++progress_.fits;
  const std::size_t count =
      chain_.closed ? chain_.characters.size() : std::min(chain_.characters.size(), kOpenCharacters);
  checker_->check(
      {std::span(chain_.characters).first(count), guess, onset.mirrored, onset.light_bars, chain_.closed},
      *verdict_);
  const SymbolFit& fit = checker_->fit();
  progress_.familiar |= fit.usual_separation >= kFamiliarSeparation;
  progress_.clean[onset.mirrored ? 1 : 0] |= fit.usual_separation >= kCleanSeparation &&
                                             share_spanned() >= kCleanShare &&
                                             fit.characters[0].misfit < kMostMisfit / 2;
}

/// Makes a chain from guessed templates, and returns the guess.
Appearance Matcher::follow_anchor(const Anchor& anchor) {
  const auto follow = [&](int guess, float trend) {
    const float most_pitch =
        2 - kLeastPitch + checker_->framing().max_gap / Bank::guess(guess).character_width();
    progress_.effort +=
        chains_.follow(ink_, Bank::guessed_characters(guess),
                       {anchor.character, anchor.amplitude, kLeastPitch, most_pitch, trend}, chain_);
    return chain_.closed || chain_.characters.size() >= kStartedChain;
  };
  // A start character says little about the print or the perspective, so a good one gets more tries.
  if (follow(anchor.guess, 1) || anchor.merit < kGoodAnchor) return Bank::guess(anchor.guess);
  if (anchor.merit >= 2 * kGoodAnchor &&
      (follow(anchor.guess, kSteepTrend) || follow(anchor.guess, 1 / kSteepTrend))) {
    return Bank::guess(anchor.guess);
  }
  if (anchor.guess != Bank::kPlainGuess) follow(Bank::kPlainGuess, 1);
  return Bank::guess(Bank::kPlainGuess);
}

/// Makes a chain from templates that are drawn as the last fit has it. Returns whether it is a new, closed
/// one.
bool Matcher::follow_fit(const Anchor& anchor) {
  const std::vector<FittedCharacter>& fitted = checker_->fit().characters;
  const Placement opening{fitted[0].place.centre, fitted[0].place.width, anchor.character.value};
  const float pitch = std::max(kLeastPitch, (fitted[2].place.centre - opening.centre) / 2 / opening.width);
  progress_.effort += chains_.follow(
      checker_->ink(), Bank::characters(checker_->fit().appearance.in_narrow_elements(fitted[1].place.width)),
      {opening, anchor.amplitude, std::max(kLeastPitch, pitch - kPitchReach), pitch + kPitchReach}, chain_);
  return chain_.closed &&
         !std::ranges::equal(chain_.characters, fitted, {}, &Placement::value,
                             [](const FittedCharacter& character) { return character.place.value; });
}

/// Ends the chain at a start/stop character that the fit found before its end, if there is one: a box
/// around a tight quiet zone can pass for a further character.
bool Matcher::cut_at_early_end(const Anchor& anchor) {
  const std::vector<FittedCharacter>& fitted = checker_->fit().characters;
  const auto end = std::find_if(fitted.begin() + 2, fitted.end() - 1, [&](const FittedCharacter& character) {
    return character.place.value == anchor.character.value && character.misfit < kMostMisfit / 2;
  });
  if (end == fitted.end() - 1) return false;
  chain_.closed = true;
  chain_.characters.resize(end - fitted.begin() + 1);
  std::transform(fitted.begin(), end + 1, chain_.characters.begin(),
                 [](const FittedCharacter& character) { return character.place; });
  return true;
}

/// An end with faint bars, or with a box close by, gives no good anchor. But a fit from the other end may
/// pass over it, and then shows where it is. Returns it, as an anchor in the mirrored profile.
std::optional<Anchor> Matcher::far_end(const Anchor& anchor) const {
  const SymbolFit& fit = checker_->fit();
  for (int index = fit.count() - 1; index >= std::max(2, fit.count() - kMostOverrun); --index) {
    const FittedCharacter& character = fit.characters[index];
    const int value = character.place.value;
    if ((value != kStartStop && value != kBackwards[kStartStop]) || character.misfit > kMostMisfit / 2)
      continue;
    const float centre = static_cast<float>(ink_.size() - 1) - character.place.centre;
    return Anchor{
        {centre, character.place.width, kBackwards[value]}, anchor.guess, anchor.amplitude, anchor.merit};
  }
  return std::nullopt;
}

void Matcher::try_anchor(const Anchor& anchor, const Onset& onset) {
  Appearance guess = follow_anchor(anchor);
  const auto count = static_cast<float>(chain_.characters.size());
  if (count < 3 || chain_.score < kLeastGain * count || (!chain_.closed && share_spanned() < kLeastOpenShare))
    return;

  guess.blur *= chain_.characters[chain_.characters.size() / 2].width / guess.character_width();
  propose(guess, onset);
  if (!verdict_->is_sure() && checker_->fit().usual_separation >= kFamiliarSeparation &&
      (cut_at_early_end(anchor) || follow_fit(anchor))) {
    propose(checker_->fit().appearance, onset);
  }
  if (!verdict_->is_framed() && checker_->fit().usual_separation >= kFamiliarSeparation &&
      !progress_.turned_round) {
    const std::optional<Anchor> other = far_end(anchor);
    if (!other) return;
    progress_.turned_round = true;
    ink_.orient(checker_->grey(), !onset.mirrored, onset.light_bars);
    try_anchor(*other, {.mirrored = !onset.mirrored, .light_bars = onset.light_bars});
    ink_.orient(checker_->grey(), onset.mirrored, onset.light_bars);
  }
}

Attempt Matcher::match(const Ribbon& ribbon, Checker& checker, Effort allowance, Verdict& verdict) {
  checker_ = &checker;
  verdict_ = &verdict;
  progress_ = {};
  float best_merit = 0;
  for (const Onset& onset : onsets_.find(checker.grey(), static_cast<int>(checker.path().margin()))) {
    if (!goes_on(allowance)) break;
    ink_.orient(checker.grey(), onset.mirrored, onset.light_bars);
    for (const Anchor& anchor : find_anchors(ink_, onset.column)) {
      best_merit = std::max(best_merit, anchor.merit);
      if (anchor.merit >= std::max(kLeastMerit, kMeritShare * best_merit) && goes_on(allowance))
        try_anchor(anchor, onset);
    }
    progress_.effort += kEffortPerOnset;
  }
  return {
      progress_.effort + checker.effort(),
      progress_.familiar ? is_exhausted() && ribbon.coherence >= kFlawlessCoherence : !verdict.is_framed(),
      progress_.clean[0] || progress_.clean[1], progress_.familiar};
}

}  // namespace scan39::detail
