#include "check/proportions.hpp"

#include <algorithm>
#include <cmath>

#include "support/median.hpp"

namespace scan39::detail {
namespace {

/// In narrow elements.
float gap_before(const Spelling& spelling, int index) {
  return 2 * (spelling.characters[index].place.start - spelling.characters[index - 1].place.end) /
         (spelling.narrow(index - 1) + spelling.narrow(index));
}

}  // namespace

std::optional<float> check_gaps(Spelling& spelling, const Framing& framing) {
  std::array<float, limits::kMaxSymbolLength + 2> gaps{};
  for (int index = 1; index < spelling.count(); ++index) gaps[index - 1] = gap_before(spelling, index);
  const float usual = median_of(std::span(gaps).first(spelling.count() - 1));
  // The place of a character that is hidden is a guess.
  const auto is_hidden = [](const Spelling::Character& character) {
    return character.covered && !character.is_sure();
  };
  float widest = usual;
  for (int index = 1; index < spelling.count(); ++index) {
    Spelling::Character& before = spelling.characters[index - 1];
    Spelling::Character& after = spelling.characters[index];
    if (is_hidden(before) || is_hidden(after)) continue;
    const float gap = gap_before(spelling, index);
    if (gap < kAcceptance.least_gap || gap > framing.max_gap) return std::nullopt;
    widest = std::max(widest, gap);
    // A wide gap looks like a wide space, so a chain can slip by an element and go on finding characters.
    if (std::abs(gap - usual) > kAcceptance.gap_tolerance && !after.follows_blank)
      before.winner.lead = after.winner.lead = 0;
  }
  return widest;
}

void check_widths(Spelling& spelling) {
  const int last = spelling.count() - 1;
  const auto width = [&](int index) { return spelling.characters[index].place.width(); };
  std::array<float, limits::kMaxSymbolLength + 2> changes;
  for (int index = 0; index < last; ++index) changes[index] = std::abs(width(index + 1) / width(index) - 1);
  const float most = std::max(kAcceptance.most_bulge, kAcceptance.most_bulge_over_unevenness *
                                                          median_of(std::span(changes).first(last)));
  for (int index = 0; index <= last; ++index) {
    const float beside =
        std::max(width(index > 0 ? index - 1 : 1), width(index < last ? index + 1 : last - 1));
    if (width(index) > (1 + most) * beside) spelling.characters[index].winner.lead = 0;
  }
}

bool has_quiet_zones(const Spelling& spelling, float widest_gap, const Framing& framing) {
  const Span visible = spelling.path->visible(0);
  const std::array<float, 2> room = {
      (spelling.outer_edge(0) - static_cast<float>(visible.first)) / spelling.narrow(0),
      (static_cast<float>(visible.end) - spelling.outer_edge(1)) / spelling.narrow(spelling.count() - 1)};
  const bool cropped = framing.accepts_cropped && visible.first > 0 &&
                       visible.end < spelling.path->columns() &&
                       std::max(room[0], room[1]) <= kAcceptance.cropped_margin;
  const float over_gap = kAcceptance.quiet_zone_over_gap * widest_gap;
  // Gaps far beyond the standard's leave no room for a quiet zone that is wider still.
  const float clear = std::clamp(over_gap, kAcceptance.clear_quiet_zone, kAcceptance.nominal_quiet_zone);
  return std::ranges::all_of(std::array{0, 1}, [&](int side) {
    const float zone = cropped ? spelling.paper[side] : std::min(spelling.paper[side], room[side]);
    return zone >= clear || (spelling.ends[side] && spelling.count() >= kAcceptance.least_for_tight_zone &&
                             zone >= std::max(kAcceptance.tight_quiet_zone, over_gap));
  });
}

}  // namespace scan39::detail
