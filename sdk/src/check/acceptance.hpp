#pragma once

#include <algorithm>
#include <cstddef>

namespace scan39::detail {

/// Every number that decides whether a value is accepted. Numbers elsewhere only decide what is proposed.
///
/// X is the narrow element. Odds are the scorer's, in natural logarithms: each 1 more lets about a third as
/// many wrong values through. docs/scorer.md says how they were chosen.
struct Acceptance {
  // The scorer's characters.

  /// What each needs over everything else that may lie open in its place. Raising it loses blurred labels and
  /// ragged print.
  float open_odds = 3.5F;
  /// And over everything that a cover could have made to look like it. Real covers are more varied than drawn
  /// ones, so this is more. Raising it loses creased labels, and those that something crosses harmlessly.
  float covered_odds = 7;
  /// What both must add up to. A character that only just reaches each is mostly a blurred one with a mark
  /// that is too thin to show. Raising it loses the most blurred labels.
  float joint_odds = 13.5F;
  /// What start and stop need besides. A blurred 7 or 0 beside a cover imitates them, and the rest of the
  /// symbol cannot speak against that. Raising it loses labels round tubes.
  float delimiter_odds = 2.5F;
  /// What `$`, `/`, `+` and `%` need besides over a cover. They have no wide bar, so a glint that thins the
  /// bars of another character makes them. Raising it loses blurred labels that have them.
  float thinned_odds = 4;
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
  /// A character that is wider than both neighbours by this share, and by so many times what widths usually
  /// change, has swallowed a bar: the chain has slipped. Lowering them loses creased labels.
  float most_bulge = 0.09F;
  float most_bulge_over_unevenness = 5;
  /// A step of so many X and pixels in both ends of the bars is a pleat, a torn frame or another label.
  /// Lowering them loses creased labels.
  float least_step = 0.9F;
  float least_step_pixels = 1.5F;
  /// It is also so many times what the ends usually stray. On crumpled paper smaller ones come by chance.
  float least_step_over_raggedness = 8;
  /// The ends on its two sides stray by less than this share of it. Those on a wave stray by more.
  float most_step_scatter = 0.5F;
  /// And the two ends differ by less than this share of it. A blot or a scuff moves only one.
  float most_step_mismatch = 0.6F;

  /// Where the lines just above and below a ribbon both swing by this share of what its bars do, it lies amid
  /// other bars, and its rows must be this coherent. Less is a ribbon that strays across a stack of labels.
  float hemmed_swing = 0.6F;
  float least_hemmed_coherence = 0.96F;

  // Quiet zones, in X. Read backwards P is the start character, so any gap before a P could pass for one.

  /// The scorer's least odds for a quiet zone.
  float quiet_odds = 0.5F;
  /// A symbol of n characters, with start and stop, needs this / n: a piece of a longer one imitates a few
  /// characters most easily. Raising it loses short, blurred labels.
  float short_quiet_odds = 12;
  /// What a coarse look needs besides, since it smooths the edge of a cover away. Raising it loses grainy and
  /// dotted print.
  float coarse_quiet_odds = 2.5F;
  /// A quiet zone is at least this many times the widest gap.
  float quiet_zone_over_gap = 1.5F;
  /// One of `clear_quiet_zone` always does, and none need be wider than the standard's. One down to
  /// `tight_quiet_zone` does for a symbol of `least_for_tight_zone` characters with its start and stop, where
  /// the scorer sees that no character follows. Raising them loses labels in boxes and on small stickers.
  float clear_quiet_zone = 7;
  float nominal_quiet_zone = 10;
  float tight_quiet_zone = 2;
  int least_for_tight_zone = 5;
  /// Beyond this gap the scorer must give a clear quiet zone these odds. Under blur, a wide gap and the faint
  /// bars of a torn character look like a tight one.
  float widest_gap_for_tight_zone = 2.3F;
  float clear_odds = 2;
  /// A still with no more room than this at either end is cropped to its symbol, and its edges count as
  /// paper.
  float cropped_margin = 14;

  [[nodiscard]] constexpr float needed_quiet_odds(std::size_t characters) const {
    return std::max(quiet_odds, short_quiet_odds / static_cast<float>(characters));
  }

  /// What a snapped symbol of so many characters must lead by besides.
  [[nodiscard]] constexpr float shortness(std::size_t characters) const {
    return short_symbol / static_cast<float>(characters * characters);
  }
};

inline constexpr Acceptance kAcceptance;

}  // namespace scan39::detail
