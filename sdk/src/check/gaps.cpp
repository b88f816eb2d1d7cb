#include "check/gaps.hpp"

#include <cmath>

#include "check/verdict.hpp"
#include "support/median.hpp"

namespace scan39::detail {
namespace {

/// In narrow elements.
float gap_before(const SymbolFit& fit, int index) {
  const Placement& before = fit.characters[index - 1].place;
  const Placement& after = fit.characters[index].place;
  return (2 * (after.centre - before.centre) / (before.width + after.width) - 1) *
         fit.appearance.character_width();
}

float usual_gap_of(const SymbolFit& fit) {
  std::array<float, limits::kMaxSymbolLength + 2> gaps{};
  for (int index = 1; index < fit.count(); ++index) gaps[index - 1] = gap_before(fit, index);
  return median_of(std::span(gaps).first(fit.count() - 1));
}

/// Whether the gap before a character shows no bar, on a label sharp enough that it would.
bool is_blank(const Profile& ink, const SymbolFit& fit, int index) {
  if (fit.blur(index) > kAcceptance.sharp_blur) return false;
  const Placement& before = fit.characters[index - 1].place;
  const FittedCharacter& after = fit.characters[index];
  const float inset = fit.narrow(index) * 0.75F;
  const float from = before.centre + before.width / 2 + inset;
  const float to = after.place.centre - after.place.width / 2 - inset;
  if (to < from) return false;
  Window seen;
  ink.sample(from, (to - from) / (kWindow - 1), kWindow, seen.data());
  return std::ranges::max(seen) < after.paper + kAcceptance.mark_share * after.contrast;
}

/// How far the gap before a character may be from the usual one, in narrow elements.
float tolerance_before(const SymbolFit& fit, int index) {
  if (fit.blur(index) <= kAcceptance.hazy_blur) return kAcceptance.gap_tolerance;
  const float best = std::ranges::min(fit.characters, {}, &FittedCharacter::misfit).misfit;
  const float beside = (fit.characters[index - 1].misfit + fit.characters[index].misfit) / 2;
  return beside > kAcceptance.strained_misfits * best ? kAcceptance.strained_gap_tolerance
                                                      : kAcceptance.hazy_gap_tolerance;
}

}  // namespace

std::optional<float> check_gaps(const Profile& ink, const SymbolFit& fit, const Framing& framing,
                                std::span<Outcome> outcomes) {
  const float usual = usual_gap_of(fit);
  float widest = usual;
  for (int index = 1; index < fit.count(); ++index) {
    // The place of a character that is hidden is a guess.
    const auto is_hidden = [](const Outcome& outcome) {
      return outcome.covered && outcome.winner.lead < kAcceptedLead;
    };
    if (is_hidden(outcomes[index - 1]) || is_hidden(outcomes[index])) continue;
    const float gap = gap_before(fit, index);
    if (gap < kAcceptance.least_gap || gap > framing.max_gap) return std::nullopt;
    widest = std::max(widest, gap);
    // A wide gap looks like a wide space, so a proposal can slip by an element and go on finding characters.
    if (std::abs(gap - usual) > tolerance_before(fit, index) && !is_blank(ink, fit, index)) {
      outcomes[index - 1].winner.lead = outcomes[index].winner.lead = 0;
    }
  }
  return widest;
}

}  // namespace scan39::detail
