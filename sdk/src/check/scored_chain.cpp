#include "check/scored_chain.hpp"

#include <algorithm>
#include <optional>

#include "check/acceptance.hpp"
#include "check/verdict.hpp"

namespace scan39::detail {
namespace {

/// Of the character over anything else in its place, where a cover has so many more odds than the scorer
/// thinks.
float odds_of(const Score& seen, bool is_end, float cover) {
  const float credit = is_end ? 0 : kAcceptance.presence_credit;
  return std::min({seen.over_open.rival, seen.over_covered.rival - cover,
                   std::min(seen.over_open.nothing, seen.over_covered.nothing) + credit});
}

float lead_for(float surplus) { return std::max(0.0F, kAcceptedLead + surplus / kAcceptance.lead_unit); }

}  // namespace

/// Over what a character needs, before the replica's lead.
float ChainSpeller::surplus_of(const Chain& chain, const Context& context, int index) const {
  const auto count = static_cast<int>(scores_.size());
  const Score& seen = scores_[index];
  const bool is_end = index == 0 || index + 1 == count;
  const float overhang =
      std::min(kAcceptance.most_overhang_odds, kAcceptance.overhang_odds * overhang_.at(index));
  const float suspicion =
      std::clamp(seen.cover - kAcceptance.open_cover_odds, 0.0F, -kAcceptance.open_cover_odds);
  const float misfit = std::clamp(replica_.misfit(index), 0.0F, kAcceptance.most_misfit);
  const float as_end =
      is_end ? kAcceptance.needed_end_odds(chain.goes_on[index == 0 ? 0 : 1], context.print.blur) : 0;
  return odds_of(seen, is_end, overhang) - kAcceptance.needed_odds(count, context.print.blur) - as_end -
         kAcceptance.cover_share * suspicion - kAcceptance.misfit_odds * misfit;
}

/// Turns the scorer's odds into leads, with what the rest of the symbol says of each character.
void ChainSpeller::weigh(Strip& strip, const Chain& chain, const Context& context, Spelling& spelling) {
  overhang_.measure(strip, chain, context.exposure);
  replica_.fit(strip.profile(), spelling);
  // Rivals are dear to draw. For the characters that are in no doubt, those of one stand in.
  std::optional<float> usual_lead;
  for (int index = 0; index < spelling.count(); ++index) {
    Spelling::Character& character = spelling.characters[index];
    if (!character.is_sure()) continue;
    const float surplus = surplus_of(chain, context, index);
    const bool is_plain = surplus >= kAcceptance.plain_surplus;
    if (is_plain && !usual_lead) usual_lead = std::max(0.0F, replica_.lead(index));
    character.winner.lead = lead_for(
        surplus + kAcceptance.replica_odds * (is_plain ? usual_lead.value_or(0) : replica_.lead(index)));
    character.covered |= !character.is_sure() &&
                         kAcceptance.overhang_odds * overhang_.at(index) >= kAcceptance.most_overhang_odds;
  }
  // Under blur the glances tend to the usual ratio.
  spelling.print.ratio = replica_.ratio();
}

void ChainSpeller::spell(Strip& strip, const Chain& chain, Spelling& spelling) {
  const Context context = context_of(chain);
  const std::size_t count = chain.characters.size();
  spelling.path = &strip.path();
  spelling.print = context.print;
  spelling.light_bars = chain.light_bars;
  spelling.characters.clear();
  scores_.clear();
  bool follows_quiet = false;
  for (std::size_t index = 0; index < count; ++index) {
    const Place place = chain.characters[index].place;
    const Score& seen = scores_.emplace_back(score({strip, chain.light_bars}, place, context));
    const float odds = odds_of(seen, index == 0 || index + 1 == count, 0);
    spelling.characters.push_back({.place = place,
                                   .winner = {seen.value, lead_for(odds - kAcceptance.least_odds)},
                                   .covered = seen.cover > 0,
                                   .follows_blank = follows_quiet && seen.ends[0] > kAcceptance.quiet_odds});
    follows_quiet = seen.ends[1] > kAcceptance.quiet_odds;
  }
  // The scorer has learnt the least quiet zone for the gaps that it sees, and a clear one.
  const float gap = context.gap * context.print.character_width();
  const float tight = std::max(kAcceptance.tight_quiet_zone, kAcceptance.quiet_zone_over_gap * (gap + 1));
  for (const int side : {0, 1}) {
    const Score& end = side == 0 ? scores_.front() : scores_.back();
    spelling.ends[side] = end.ends[side] > kAcceptance.quiet_odds;
    const float paper = end.clear[side] > kAcceptance.quiet_odds ? kAcceptance.nominal_quiet_zone : tight;
    spelling.paper[side] = spelling.ends[side] ? paper : 0;
  }
  // Without both ends the check makes nothing of the rest.
  if (spelling.characters.front().is_sure() && spelling.characters.back().is_sure())
    weigh(strip, chain, context, spelling);
}

}  // namespace scan39::detail
