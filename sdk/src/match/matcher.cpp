#include "match/matcher.hpp"

#include <cmath>
#include <utility>

#include "match/judge.hpp"

namespace scan39::detail {
namespace {

/// Halved pixels are used while an element still spans this many.
constexpr float kPixelsPerElement = 3.5F;

/// Blur that is added before fitting, in narrow elements. Finer detail is mostly noise and ragged print.
constexpr float kSmoothing = 0.22F;

/// Fits of one ribbon, and of one that none has found familiar.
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

constexpr Effort kEffortPerColumn = 0.06F;
constexpr Effort kEffortPerOnset = 15;

}  // namespace

bool Matcher::goes_on(Effort allowance) const {
  return !progress_.sure && !progress_.exhausted() && progress_.effort < allowance &&
         progress_.fits < (progress_.familiar ? kMostFits : kMostFitsOfStrangers);
}

/// Of the ribbon's bars, by the chain.
float Matcher::share_spanned() const {
  const Placement& first = chain_.characters.front();
  return (chain_.characters.back().centre - first.centre + first.width) /
         (static_cast<float>(ink_.size()) - 2 * path_.margin());
}

void Matcher::fit_and_judge(const Appearance& guess, bool mirrored, const Framing& framing) {
  ++progress_.fits;
  const std::size_t count =
      chain_.closed ? chain_.characters.size() : std::min(chain_.characters.size(), kOpenCharacters);
  progress_.effort += fitter_.run(smoothed_, std::span(chain_.characters).first(count), guess);
  progress_.familiar |= fitter_.fit().usual_separation >= kFamiliarSeparation;
  progress_.clean[mirrored ? 1 : 0] |= fitter_.fit().usual_separation >= kCleanSeparation &&
                                       share_spanned() >= kCleanShare &&
                                       fitter_.fit().characters[0].misfit < kMostMisfit / 2;
  if (!judge(smoothed_, fitter_.fit(), framing, look_)) return;
  float merit = 0;
  bool sure = true;
  for (const Costs& costs : look_.evidence) {
    const Winner winner = winner_of(costs);
    merit += std::min(winner.lead, 2 * kAcceptedLead);
    sure &= winner.lead >= kAcceptedLead && winner.value != kStartStop;
  }
  if (merit <= progress_.best_merit) return;
  progress_.best_merit = merit;
  progress_.sure = sure;
  std::swap(best_, look_);
  if (mirrored) {
    const auto last_column = static_cast<float>(grey_.size() - 1);
    best_.first = last_column - std::exchange(best_.last, last_column - best_.first);
    best_.backwards = !best_.backwards;
  }
}

/// Makes a chain from guessed templates, and returns the guess.
Appearance Matcher::follow_anchor(const Anchor& anchor, const Framing& framing) {
  const auto follow = [&](int guess, float trend) {
    const float most_pitch = 2 - kLeastPitch + framing.max_gap / Bank::guess(guess).character_width();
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
  const std::vector<FittedCharacter>& fitted = fitter_.fit().characters;
  const Placement opening{fitted[0].place.centre, fitted[0].place.width, anchor.character.value};
  const float pitch = std::max(kLeastPitch, (fitted[2].place.centre - opening.centre) / 2 / opening.width);
  progress_.effort += chains_.follow(
      smoothed_, Bank::characters(fitter_.fit().appearance.in_narrow_elements(fitted[1].place.width)),
      {opening, anchor.amplitude, std::max(kLeastPitch, pitch - kPitchReach), pitch + kPitchReach}, chain_);
  return chain_.closed &&
         !std::ranges::equal(chain_.characters, fitted, {}, &Placement::value,
                             [](const FittedCharacter& character) { return character.place.value; });
}

/// Ends the chain at a start/stop character that the fit found before its end, if there is one: a box
/// around a tight quiet zone can pass for a further character.
bool Matcher::cut_at_early_end(const Anchor& anchor) {
  const std::vector<FittedCharacter>& fitted = fitter_.fit().characters;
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

void Matcher::try_anchor(const Anchor& anchor, bool mirrored, const Framing& framing) {
  Appearance guess = follow_anchor(anchor, framing);
  const auto count = static_cast<float>(chain_.characters.size());
  if (count < 3 || chain_.score < kLeastGain * count || (!chain_.closed && share_spanned() < kLeastOpenShare))
    return;

  const float narrow = chain_.characters[chain_.characters.size() / 2].width / guess.character_width();
  smoothed_ = ink_;
  smoothed_.smooth(kSmoothing * kSmoothing * narrow * narrow, scratch_);
  guess.blur *= narrow;
  fit_and_judge(guess, mirrored, framing);
  if (!progress_.sure && fitter_.fit().usual_separation >= kFamiliarSeparation &&
      (cut_at_early_end(anchor) || follow_fit(anchor))) {
    fit_and_judge(fitter_.fit().appearance, mirrored, framing);
  }
}

Effort Matcher::match(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing, Effort allowance,
                      Poll& poll) {
  const float spacing = ribbon.rhythm.spacing;
  path_.lay(pyramid, ribbon, spacing / kProfileColumnsPerElement, spacing / kPixelsPerElement);
  strip_.flatten(path_, ribbon, framing.accepts_cropped, grey_);
  // Windows step over some columns, which must not be lost on them.
  grey_.smooth(0.5F, scratch_);
  progress_ = {};
  for (const Onset& onset : onsets_.find(grey_, static_cast<int>(path_.margin()))) {
    if (!goes_on(allowance)) break;
    ink_.orient(grey_, onset.mirrored, onset.light_bars);
    for (const Anchor& anchor : find_anchors(ink_, onset.column)) {
      if (anchor.merit > 0 && goes_on(allowance)) try_anchor(anchor, onset.mirrored, framing);
    }
    progress_.effort += kEffortPerOnset;
  }
  poll.settled = progress_.familiar ? progress_.exhausted() && ribbon.coherence >= kFlawlessCoherence
                                    : poll.ballot.looks() == 0;
  if (progress_.best_merit > 0) {
    poll.add(path_, best_, 1);
    poll.decide();
  }
  return progress_.effort + kEffortPerColumn * static_cast<float>(path_.columns());
}

}  // namespace scan39::detail
