#include "check/checker.hpp"

#include <algorithm>

#include "check/proportions.hpp"
#include "check/steps.hpp"
#include "support/census.hpp"

namespace scan39::detail {
namespace {

bool has_sure_ends(const Spelling& spelling) {
  const int value = spelling.characters.front().winner.value;
  return spelling.characters.front().is_sure() && spelling.characters.back().is_sure() &&
         value == spelling.characters.back().winner.value &&
         (value == kStartStop || value == kBackwards[kStartStop]);
}

/// Ranks evidence that is not sure throughout.
float merit_of(Winner winner) { return std::min(winner.lead, 2 * kAcceptedLead); }

/// Replaces the verdict by one that knows only where the symbol lies.
void frame(const Spelling& spelling, Verdict& verdict) {
  verdict.clear();
  verdict.first = spelling.path->station_at(spelling.outer_edge(0));
  verdict.last = spelling.path->station_at(spelling.outer_edge(1));
}

void record(const Spelling& spelling, Verdict& verdict) {
  frame(spelling, verdict);
  verdict.backwards = spelling.characters.front().winner.value != kStartStop;
  verdict.light_bars = spelling.light_bars;
  float narrows = 0;
  for (int index = 1; index + 1 < spelling.count(); ++index) {
    const Spelling::Character& character =
        spelling.characters[verdict.backwards ? spelling.count() - 1 - index : index];
    const int value = character.winner.value;
    verdict.evidence.push_back({verdict.backwards ? kBackwards[value] : value, character.winner.lead});
    if (character.covered && !character.is_sure()) verdict.cause = Hint::covered;
    narrows += spelling.narrow(index);
  }
  verdict.elements =
      (spelling.outer_edge(1) - spelling.outer_edge(0)) * static_cast<float>(spelling.count() - 2) / narrows;
  const auto lead_of = [](const Spelling::Character& character) { return character.winner.lead; };
  const float weakest = lead_of(std::ranges::min(spelling.characters, {}, lead_of));
  if (weakest < kAcceptedLead) return;
  for (const Winner& winner : verdict.evidence) verdict.raw.push_back(kAlphabet[winner.value]);
  verdict.confidence = confidence_of(weakest);
}

}  // namespace

void check(Spelling& spelling, const Framing& framing, Verdict& verdict) {
  const Visit visit(Stage::check);
  if (verdict.broken || spelling.count() > limits::kMaxSymbolLength + 2 ||
      !framing.allows_ratio(spelling.print.ratio))
    return;
  const std::optional<float> widest_gap = check_gaps(spelling, framing);
  check_widths(spelling);
  if (!widest_gap || !has_sure_ends(spelling)) return;
  if (!has_quiet_zones(spelling, *widest_gap, framing)) {
    if (!verdict.is_framed()) verdict.cause = Hint::no_quiet_zone;
    return;
  }
  // With a step not even the length is sure, so no later frame may add to it.
  if (has_step(spelling)) {
    frame(spelling, verdict);
    verdict.cause = Hint::covered;
    verdict.broken = true;
    return;
  }
  const std::span data = std::span(spelling.characters).subspan(1, spelling.characters.size() - 2);
  float gain = 0;
  for (Spelling::Character& character : data) {
    if (character.winner.value == spelling.characters.front().winner.value) character.winner.lead = 0;
    gain += merit_of(character.winner);
  }
  for (const Winner& winner : verdict.evidence) gain -= merit_of(winner);
  if (!verdict.is_framed() || gain > 0 || spelling.is_sure()) record(spelling, verdict);
  visit.pass(verdict.is_sure() ? 1 : 0);
}

}  // namespace scan39::detail
