#include "match/matcher.hpp"

#include <cmath>
#include <utility>

#include "match/judge.hpp"
#include "support/tune.hpp"

namespace scan39::detail {
namespace {

/// Halved pixels are used while an element still spans this many.
constexpr float kPixelsPerElement = 3.5F;

TUNE(kMostFitsOfStrangers, 2);
TUNE(kMostFits, 5);

/// The least score for each character of a chain that is worth fitting, and the share of the ribbon's bars
/// that an open one must span.
TUNE(kLeastGain, 0.15F);
TUNE(kLeastOpenShare, 0.4F);
/// Anchor::merit of a good likeness.
TUNE(kGoodAnchor, 38);
/// A fit with this separation that spans this share of the bars is as good as any other anchor would give.
TUNE(kCleanSeparation, 8);
TUNE(kCleanShare, 0.85F);
/// A fit is worth a second search, with templates drawn from it, up to this usual misfit.
TUNE(kFamiliarLead, 0.6F);

/// Blur that is added before fitting, in narrow elements. Finer detail is mostly noise and ragged print.
TUNE(kSmoothing, 0.28F);

}  // namespace

float usual_lead(const Fitter& fitter) { return fitter.usual_separation(); }
void Matcher::fit_and_judge(const Appearance& guess, bool mirrored, const Framing& framing) {
  --fits_left_;
  fitter_.fit(smoothed_, chain_.characters, guess);
  familiar_ |= usual_lead(fitter_) >= kFamiliarLead;
  if (!judge(smoothed_, fitter_, framing, look_)) return;
  float merit = 0;
  bool sure = true;
  for (const Costs& costs : look_.evidence) {
    const Winner winner = winner_of(costs);
    merit += std::min(winner.lead, 2 * kAcceptedLead);
    sure &= winner.lead >= kAcceptedLead && winner.value != kStartStop;
  }
  if (merit <= best_merit_) return;
  best_merit_ = merit;
  sure_ = sure;
  std::swap(best_, look_);
  if (mirrored) {
    const auto last_column = static_cast<float>(grey_.size() - 1);
    best_.first = last_column - std::exchange(best_.last, last_column - best_.first);
    best_.backwards = !best_.backwards;
  }
}

void Matcher::try_anchor(const Anchor& anchor, bool mirrored, const Framing& framing) {
  Appearance guess;
  // A start character says little about the print, so the plain guess gets a try too.
  for (const int index : {anchor.guess, Bank::kPlainGuess}) {
    guess = Bank::guess(index);
    chains_.follow(
        ink_, Bank::guessed_characters(index),
        {anchor.character, anchor.amplitude, 0.97F, 1.03F + framing.max_gap / guess.character_width()},
        chain_);
    if (chain_.closed || index == Bank::kPlainGuess || anchor.merit < kGoodAnchor) break;
  }
  const auto count = static_cast<float>(chain_.characters.size());
  const float span = chain_.characters.back().centre - anchor.character.centre + anchor.character.width;
  DBG(2,
      " anchor m%d at %.0f w %.1f guess %d merit %.0f -> n %.0f closed %d score %.1f span "
      "%.0f/%d\n",
      mirrored, anchor.character.centre, anchor.character.width, anchor.guess, anchor.merit, count,
      chain_.closed, chain_.score, span, ink_.size());
  if (count < 3 || chain_.score < kLeastGain * count) return;
  const float bar_columns = static_cast<float>(ink_.size()) - 2 * path_.margin();
  if (!chain_.closed && span < kLeastOpenShare * bar_columns) return;

  const float narrow = chain_.characters[chain_.characters.size() / 2].width / guess.character_width();
  smoothed_ = ink_;
  smoothed_.smooth(kSmoothing * kSmoothing * narrow * narrow, scratch_);
  guess.blur *= narrow;
  fit_and_judge(guess, mirrored, framing);
  if (sure_ || usual_lead(fitter_) < kFamiliarLead) return;
  if (fitter_.usual_separation() >= kCleanSeparation && span >= kCleanShare * bar_columns)
    fits_left_ = std::min(fits_left_, 1);

  guess = fitter_.appearance();
  Placement opening = fitter_.characters()[0].place;
  opening.value = anchor.character.value;
  const float pitch = (fitter_.characters()[2].place.centre - opening.centre) / 2 / opening.width;
  Appearance in_narrows = guess;
  in_narrows.blur *= guess.character_width() / fitter_.characters()[1].place.width;
  chains_.follow(smoothed_, Bank::characters(in_narrows),
                 {opening, anchor.amplitude, std::max(0.97F, pitch - 0.15F), std::max(0.97F, pitch) + 0.15F},
                 chain_);
  DBG(2, "  again n %zu closed %d score %.1f\n", chain_.characters.size(), chain_.closed, chain_.score);
  const bool same =
      std::ranges::equal(chain_.characters, fitter_.characters(), {}, &Placement::value,
                         [](const FittedCharacter& character) { return character.place.value; });
  if (chain_.closed && !same && fits_left_ > 0) fit_and_judge(guess, mirrored, framing);
}

void Matcher::match(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing, Poll& poll) {
  const float spacing = ribbon.rhythm.spacing;
  path_.lay(pyramid, ribbon, spacing / kProfileColumnsPerElement, spacing / kPixelsPerElement);
  strip_.flatten(path_, ribbon, framing.accepts_cropped, grey_);
  grey_.smooth(0.5F, scratch_);
  if (kDebug >= 2) {
    FILE* f = std::fopen("/tmp/w/profile.txt", "a");
    for (float v : grey_.values) std::fprintf(f, "%.1f ", v);
    std::fprintf(f, "\n");
    std::fclose(f);
  }
  best_merit_ = 0;
  sure_ = false;
  fits_left_ = kMostFits;
  poll.foreign = poll.ballot.looks() == 0;
  familiar_ = false;

  const auto goes_on = [&] {
    return !sure_ && fits_left_ > (familiar_ ? 0 : kMostFits - kMostFitsOfStrangers);
  };
  for (const Onset& onset : onsets_.find(grey_, static_cast<int>(path_.margin()))) {
    if (!goes_on()) break;
    ink_.orient(grey_, onset.mirrored, onset.light_bars);
    for (const Anchor& anchor : find_anchors(ink_, onset.column)) {
      if (anchor.merit > 0 && goes_on()) try_anchor(anchor, onset.mirrored, framing);
    }
  }
  poll.foreign &= !familiar_;
  if (best_merit_ == 0) return;
  poll.add(path_, best_);
  poll.decide(1);
}

}  // namespace scan39::detail
