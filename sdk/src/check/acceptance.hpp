#pragma once

#include <algorithm>
#include <cstddef>

namespace scan39::detail {

/// Every number that decides whether a value is accepted. Numbers elsewhere only decide what is proposed.
///
/// X is the narrow element. Odds are the scorer's, in natural logarithms: each 1 more lets about half as
/// many wrong values through. docs/scorer.md says how they were chosen.
struct Acceptance {
  // The scorer's characters. needed_odds() and the terms here make one sum, which must not be negative.

  /// What the scorer alone must give each character over anything else. Nothing makes up for less.
  float least_odds = 1.25F;
  /// What a data character's presence counts more than its lead. A slipped chain is out of place from there
  /// on, so it has several chances to be caught.
  float presence_credit = 3;
  /// A symbol of n characters, with start and stop, needs this / n: other bars, and a piece of a label,
  /// imitate a few characters most easily. Raising it loses short, blurred labels.
  float length_odds = 22;
  int most_counted_length = 20;
  /// For each X of blur (sigma) beyond the usual, since blur hides how ragged a print is. Raising it loses
  /// defocused and smeared labels.
  float blur_odds = 5;
  float usual_blur = 0.3F;
  /// What start and stop need more. A false one cuts the value short, and no other character shows it.
  float end_odds = 2.5F;
  /// And for each X of blur beyond `rest_blur`, where bars lie beyond their quiet zone, which may then be a
  /// cover as white as paper. Raising it loses blurred labels in a row.
  float rest_odds = 40;
  float rest_blur = 0.4F;
  /// What each unit of Replica::lead() adds, and each of Replica::misfit() takes.
  float replica_odds = 1.8F;
  float misfit_odds = 1.5F;
  float most_misfit = 3;
  /// A character with this much to spare passes whatever the replica's lead is.
  float plain_surplus = 2;
  /// What each unit of an Overhang adds to the odds of a cover, and the most. Raising them loses labels in
  /// boxes and between lines of text.
  float overhang_odds = 2;
  float most_overhang_odds = 3.5F;
  /// The scorer underrates real covers. So this share of its odds for one counts against a character, from
  /// those of open print up to even odds. Raising it loses ragged print.
  float cover_share = 0.8F;
  float open_cover_odds = -3.5F;
  /// The odds beyond what is needed that count as one more kAcceptedLead in `confidence`.
  float lead_unit = 2;

  // Sharp labels, which are judged by the edges on two lines. One cover can widen one element at the cost of
  // its two neighbours. That never makes another character without leaving some element off by the whole of
  // what a wide one has more, its *extra*.

  /// The most that any width may be off, in extras. Raising it saves time on slightly blurred labels, and at
  /// 0.5 lets a soft glint thin two wide bars into a `$`, `/`, `+` or `%`.
  float most_width_error = 0.36F;
  /// Each edge has at least this share of the strongest in its character, which a grey cover's edges lack.
  float least_edge_share = 0.45F;
  /// The least extra, in pixels and in X. With less, sampling or noise can move a width by most of it.
  float least_extra_pixels = 1.6F;
  float least_extra = 0.7F;

  // Edges that are snapped to pixels.

  /// A symbol of n characters, with start and stop, must lead by short_symbol / n^2 more.
  float short_symbol = 16;
  /// How far an edge may be from the lattice, in pixels: half of one, and what the fit may be off. A renderer
  /// that snaps twice moves it by up to one, which is allowed up to a share of a wide element's extra width.
  float most_snap = 0.54F;
  float most_double_snap = 1;
  float most_snap_share = 0.4F;
  /// A lead of 1, in pixels of a rival's worst edge. Raising it loses labels with X under 1.5 pixels.
  float snap_lead = 0.15F;
  /// A rival whose worst edge is off by less than this many pixels gets a lattice of its own, and blocks the
  /// winner if that fits too. Raising it only costs time.
  float least_hopeless_snap = 1.2F;
  /// Not where every edge is within this of the lattice: whole numbers of pixels are no accident.
  float exact_snap = 0.05F;
  /// With fewer pixels than this for the mean bar or space, only the lattice may accept: whole elements are
  /// lost there. Raising it loses resized digital labels.
  float least_snapped_spacing = 1.75F;

  // Proportions.

  /// What a measured ratio or gap may be off: a factor, and for a gap so many X more.
  float option_tolerance = 1.08F;
  float gap_slack = 0.4F;
  /// In X. Heavy print and some fonts close the gap, but characters never overlap further.
  float least_gap = -0.6F;
  /// A gap that is this many X unlike the others must be plainly blank. Raising it lets a chain slip by an
  /// element and find other characters.
  float gap_tolerance = 1.6F;
  /// A step of so many X and pixels in both ends of the bars is a pleat, a torn frame or another label.
  /// Lowering them loses creased labels.
  float least_step = 0.9F;
  float least_step_pixels = 1.5F;
  /// The ends on its two sides stray by less than this share of it. Those on a wave stray by more.
  float most_step_scatter = 0.5F;

  // Quiet zones, in X. Read backwards P is the start character, so any gap before a P could pass for one.

  /// The scorer's least odds for a quiet zone.
  float quiet_odds = 1;
  /// A quiet zone is at least this many times the widest gap.
  float quiet_zone_over_gap = 1.5F;
  /// One of `clear_quiet_zone` always does, and none need be wider than the standard's. One down to
  /// `tight_quiet_zone` does for a symbol of `least_for_tight_zone` characters with its start and stop, where
  /// the scorer sees that no character follows. Raising them loses labels in boxes and on small stickers.
  float clear_quiet_zone = 7;
  float nominal_quiet_zone = 10;
  float tight_quiet_zone = 2;
  int least_for_tight_zone = 5;
  /// A still with no more room than this at either end is cropped to its symbol, and its edges count as
  /// paper.
  float cropped_margin = 14;

  /// Of each character in a symbol of so many, under a blur in X.
  [[nodiscard]] constexpr float needed_odds(int characters, float blur) const {
    return length_odds / static_cast<float>(std::min(characters, most_counted_length)) +
           blur_odds * (blur - usual_blur);
  }

  /// What start and stop need besides.
  [[nodiscard]] constexpr float needed_end_odds(bool goes_on, float blur) const {
    return end_odds + (goes_on ? rest_odds * std::max(0.0F, blur - rest_blur) : 0);
  }

  /// What a snapped symbol of so many characters must lead by besides.
  [[nodiscard]] constexpr float shortness(std::size_t characters) const {
    return short_symbol / static_cast<float>(characters * characters);
  }
};

inline constexpr Acceptance kAcceptance;

}  // namespace scan39::detail
