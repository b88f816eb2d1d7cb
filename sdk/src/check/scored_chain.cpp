#include "check/scored_chain.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "check/acceptance.hpp"
#include "check/verdict.hpp"
#include "support/census.hpp"

namespace scan39::detail {
namespace {

/// Within so many odds of what is needed, a chain is looked at upside down too. More takes more time.
constexpr float kDoubtfulSurplus = 2;

/// The odds that a chain has beyond what it needs.
struct Surplus {
  [[nodiscard]] float of_character(std::size_t index) const {
    const Score& seen = scores[index];
    const bool is_end = index == 0 || index + 1 == scores.size();
    const bool has_no_wide_bar =
        std::string_view("$/+%").find(kAlphabet[seen.value]) != std::string_view::npos;
    const float over_covered = seen.over_covered - (has_no_wide_bar ? kAcceptance.thinned_odds : 0);
    return std::min({seen.over_open - kAcceptance.open_odds, over_covered - kAcceptance.covered_odds,
                     (seen.over_open + seen.over_covered - kAcceptance.joint_odds) / 2}) -
           (is_end ? kAcceptance.delimiter_odds : 0);
  }

  /// A cover on an end may hide that the symbol goes on.
  [[nodiscard]] float of_quiet_zone(int side) const {
    const Score& end = side == 0 ? scores.front() : scores.back();
    const float quiet = end.ends[side] - std::max(0.0F, end.cover) -
                        kAcceptance.needed_quiet_odds(scores.size()) -
                        (is_coarse ? kAcceptance.coarse_quiet_odds : 0);
    return gap > kAcceptance.widest_gap_for_tight_zone
               ? std::min(quiet, end.clear[side] - kAcceptance.clear_odds)
               : quiet;
  }

  [[nodiscard]] float least() const {
    float least = std::min(of_quiet_zone(0), of_quiet_zone(1));
    for (std::size_t index = 0; index < scores.size(); ++index) least = std::min(least, of_character(index));
    return least;
  }

  std::span<const Score> scores;
  bool is_coarse;
  /// Between characters, in narrow elements.
  float gap;
};

}  // namespace

void ChainSpeller::spell(Strip& strip, const Chain& chain, Spelling& spelling) {
  const Visit visit(Stage::close_look);
  places_.clear();
  for (const Glance& glance : chain.characters) places_.push_back(glance.place);
  const std::size_t middle = places_.size() / 2;
  Surplus surplus{close_look_.judge({strip, chain.light_bars}, places_), strip.path().is_smoothed(),
                  chain.gap_before(middle) * chain.characters[middle].print.character_width()};
  if (std::abs(surplus.least()) < kDoubtfulSurplus) surplus.scores = close_look_.judge_again();
  const std::span<const Score> scores = surplus.scores;
  visit.pass(surplus.least() >= 0 ? 1 : 0);

  spelling.path = &strip.path();
  spelling.print = {0, 0};
  spelling.light_bars = chain.light_bars;
  spelling.characters.clear();
  bool follows_quiet = false;
  for (std::size_t index = 0; index < scores.size(); ++index) {
    const Score& seen = scores[index];
    const float lead = std::max(0.0F, kAcceptedLead + surplus.of_character(index) / kAcceptance.lead_unit);
    spelling.characters.push_back({.place = places_[index],
                                   .winner = {seen.value, lead},
                                   .covered = seen.cover > 0,
                                   .follows_blank = follows_quiet && seen.ends[0] > kAcceptance.quiet_odds});
    follows_quiet = seen.ends[1] > kAcceptance.quiet_odds;
    spelling.print.ratio += seen.print.ratio / static_cast<float>(scores.size());
    spelling.print.growth += seen.print.growth / static_cast<float>(scores.size());
  }
  // The scorer has learnt the least quiet zone for the gaps that it sees, and a clear one.
  const float gap = chain.gap_before(middle) * spelling.print.character_width();
  const float tight = kAcceptance.quiet_zone_over_gap * (gap + kAcceptance.gap_tolerance);
  for (const int side : {0, 1}) {
    const bool is_clear = (side == 0 ? scores.front() : scores.back()).clear[side] > kAcceptance.quiet_odds;
    const float paper =
        is_clear ? kAcceptance.nominal_quiet_zone : std::max(kAcceptance.tight_quiet_zone, tight);
    spelling.ends[side] = surplus.of_quiet_zone(side) > 0;
    spelling.paper[side] = spelling.ends[side] ? paper : 0;
  }
}

}  // namespace scan39::detail
