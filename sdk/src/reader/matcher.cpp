#include "reader/matcher.hpp"

#include <algorithm>

#include "check/stray.hpp"

namespace scan39::detail {
namespace {

/// Other bars seldom make a chain of so many characters.
constexpr int kFamiliarChain = 4;
/// A closed chain on a ribbon this coherent gets no other look. That would read a few more blurred labels,
/// and give a cover on them a second chance to pass for a character.
constexpr float kFlawlessCoherence = 0.95F;

constexpr Effort kEffortPerColumn = 0.06F;
constexpr Effort kEffortPerScore = 4;

}  // namespace

Attempt Matcher::match(const Pyramid& pyramid, const Ribbon& ribbon, const std::optional<Clue>& clue,
                       const Framing& framing, Verdict& verdict) {
  strip_.flatten(pyramid, ribbon, framing.accepts_cropped);
  decoder_.turn_to(strip_, framing.max_gap, clue);
  Attempt attempt{.effort = kEffortPerColumn * static_cast<float>(strip_.columns())};
  while (const Chain* chain = verdict.is_sure() ? nullptr : decoder_.next()) {
    const std::size_t count = chain->characters.size();
    attempt.familiar |= chain->closed || count >= kFamiliarChain;
    attempt.chained |= std::ranges::count_if(chain->characters, &Glance::is_plain) >= kFamiliarChain;
    if (count > limits::kMaxSymbolLength + 2) verdict.cause = Hint::too_long;
    if (!chain->closed ||
        may_have_strayed(ribbon, strip_,
                         {chain->characters.front().place.start, chain->characters.back().place.end}))
      continue;
    speller_.spell(strip_, *chain, spelling_);
    check(spelling_, framing, verdict);
    // A coarser look would only measure the ratio less well.
    attempt.plain |= spelling_.is_sure() && !framing.allows_ratio(spelling_.print.ratio);
    attempt.effort += kEffortPerScore * static_cast<float>(count);
  }
  attempt.effort += decoder_.effort();
  // A coarser look would smooth away a cover that this one has seen. Grain and dots look like covers too, but
  // on more characters.
  const bool is_covered = verdict.cause == Hint::covered && verdict.has_few_doubts();
  attempt.plain |= verdict.is_framed() && (is_covered || ribbon.coherence >= kFlawlessCoherence);
  attempt.exhausted = attempt.plain || !attempt.familiar;
  return attempt;
}

}  // namespace scan39::detail
