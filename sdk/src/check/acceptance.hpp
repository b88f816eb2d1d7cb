#pragma once

#include <cstddef>

namespace scan39::detail {

/// Every number that decides whether a value is accepted. Numbers elsewhere only decide what is proposed, and
/// how closely it is fitted.
///
/// X is the narrow element. A character's *misfit* is the squared error that a drawn pattern leaves, as a
/// share of the pattern's variance; the *usual* misfit is the symbol's median. Its *lead* is how much worse
/// the best rival fits, and must reach 1. "Traps" are the families of `./dev bench families` that need not be
/// read.
struct Acceptance {
  // The lead.

  /// A lead of 1 is this many of the winner's own misfits. At 1.2, traps give wrong values. Raising it loses
  /// blurred and tiny labels first.
  float lead_misfits = 1.5F;
  /// Added to every misfit that is measured against. The model leaves this much of a flawless drawn label, so
  /// a smaller misfit is luck. Raising it loses labels that are blurred and free of noise.
  float model_misfit = 0.004F;
  /// A symbol of n characters, with start and stop, needs a lead of 1 + short_symbol / n^2: a few characters
  /// say little about the print, and other bars imitate them most easily. Raising it loses short, blurred
  /// labels.
  float short_symbol = 16;
  /// Beyond a blur (sigma) of `clear_blur` X, a wrong pattern can fit well by moving, and each further X asks
  /// for `haze_factor` more leads. Raising the first admits J for D and 5 for 6; raising the second loses
  /// reads.
  float clear_blur = 1.1F;
  float haze_factor = 4;
  /// The lead of a start or stop character that nothing covers. Another character can pass for one only where
  /// a symbol is torn at a gap and leaves a quiet zone. Raising it loses receipts and small stickers, whose
  /// outer bars are drawn worst.
  float end_lead = 0.6F;

  // The fit.

  /// The most blur in X, the most usual misfit, and the most misfit of any one character. Beyond them a fit
  /// explains other symbologies as well as it does Code 39. Raising them reads next to nothing more.
  float most_blur = 1.7F;
  float most_usual_misfit = 0.2F;
  float most_misfit = 0.3F;
  /// The least change of paper or contrast, in contrasts, that is expected from one character to the next.
  /// Raising it lets a grey strap pass for a shadow.
  float least_light_change = 0.02F;

  // Covers: any pattern may claim that a stretch of it is hidden, in any grey.

  /// What the claim costs, in leads. Raising it reads more blemished labels, and more of them wrongly.
  float cover_cost = 2.2F;
  /// It also pays this share of the misfit that the cover takes away, since small covers are likelier than
  /// large ones. Raising it favours the pattern that a blemish has drawn.
  float cover_share = 0.3F;
  /// And this many usual misfits for covering a whole character, which keeps covers off noise. Raising it
  /// hides wide covers from the check.
  float cover_toll = 0.5F;
  /// When covers cost nothing, what the winner leaves unexplained must still lead, counted this many times.
  /// At 3, traps give wrong values, and without this rule 6 of 2,000 hidden characters did.
  float left_gain = 2;
  /// Heights may differ from their mean by this many times what is usual in the symbol. This share of any
  /// more counts as misfit. Raising the first hides slanting blemishes; raising the second loses creased
  /// labels.
  float usual_scatters = 2;
  float scatter_share = 0.5F;
  /// From a blur of `hazy_blur` X a cover mixes with the bars beside it, so a character with more than
  /// `most_hazy_misfits` usual misfits is refused. Those made most of the nearly wrong values in traps.
  float hazy_blur = 0.7F;
  float most_hazy_misfits = 4;
  /// From a blur of `overhang_blur` X a grey strap can fit as well as a character does, so one is refused
  /// where a mark runs on both above and below it. A mark is `least_overhang` contrasts lighter or darker
  /// than the label nearby, and on one side `overhang_steps` times what is usual, which passes over
  /// lettering. Without this, about 1 of 3,000 straps over a blurred character reads as `$`, `/`, `+` or `%`.
  /// Raising them admits faint straps, and lowering them loses labels under thin shadows.
  float overhang_blur = 0.9F;
  float least_overhang = 0.04F;
  float overhang_steps = 4;

  // Shortcuts, for characters that no cover could turn into another.

  /// A character with more than this many usual misfits looks spoilt. Raising it overlooks faint blemishes.
  float plain_misfits = 2;
  /// The leads at which covers are not tried, for a character that looks whole and for one that looks spoilt.
  /// Raising them only costs time.
  float plain_lead = 3;
  float evident_lead = 8;

  // Uneven print, whose edges may each move a little. Stiffness is the share of such a misfit that still
  // counts.

  /// The most blur, in X, at which a moved edge can be told from another pattern.
  float most_uneven_blur = 0.7F;
  /// A symbol that measures stiffer than the first is fitted rigidly, and none is looser than the second.
  /// Raising them loses receipts and labels from coarse printers.
  float most_stiffness = 0.85F;
  float least_stiffness = 0.15F;
  /// Below a blur of `sharp_blur` X edges always get this much freedom, since a rival needs it to show that a
  /// blemish has moved one edge.
  float sharp_blur = 0.6F;
  float most_sharp_stiffness = 0.4F;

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
  /// lost there, and grey levels then fit `/`, `+` and `%` best. Raising it loses resized digital labels.
  float least_snapped_spacing = 1.75F;

  // Proportions.

  /// What a measured ratio or gap may be off: a factor, and for a gap so many X more.
  float option_tolerance = 1.08F;
  float gap_slack = 0.4F;
  /// In X. Heavy print and some fonts close the gap, but characters never overlap further.
  float least_gap = -0.6F;
  /// A gap that is this many X unlike the others must be plainly blank. Raising it lets a proposal slip by an
  /// element and find other characters.
  float gap_tolerance = 1;
  /// From `hazy_blur` on, a narrow bar can hide in a gap, and the characters beside it stretch to take up
  /// half of the slip. So the tolerance is less, and least where those two have `strained_misfits` times the
  /// misfit of the best character. At 1, a glint beside a 7 makes a stop character of it in 1 of 100 aimed
  /// trials. Lowering them loses creased receipts.
  float hazy_gap_tolerance = 0.6F;
  float strained_gap_tolerance = 0.4F;
  float strained_misfits = 3;

  // Quiet zones, in X. Read backwards P is the start character, so any gap before a P could pass for one.

  /// A quiet zone is at least this many times the widest gap.
  float quiet_zone_over_gap = 1.5F;
  /// One of `clear_quiet_zone` always does, and none need be wider than the standard's. One down to
  /// `tight_quiet_zone` does for a symbol of `least_for_tight_zone` characters with its start and stop.
  /// Raising them loses labels in boxes and on small stickers.
  float clear_quiet_zone = 7;
  float nominal_quiet_zone = 10;
  float tight_quiet_zone = 2.3F;
  int least_for_tight_zone = 5;
  /// No character may fit beyond a tight zone, or a clear one, with a misfit within this of the usual one.
  float tight_misfit_beyond = 0.12F;
  float clear_misfit_beyond = 0.03F;
  /// A still with no more room than this at either end is cropped to its symbol, and its edges count as
  /// paper.
  float cropped_margin = 14;
  /// A quiet zone ends at a mark: this share of a narrow bar's darkness, within bounds that are shares of the
  /// contrast. Raising them overlooks the blurred rest of a torn symbol.
  float mark_share = 0.35F;
  float least_mark = 0.055F;
  float most_mark = 0.5F;

  /// The factor on the lead that a symbol of so many characters needs.
  [[nodiscard]] constexpr float shortness(std::ptrdiff_t characters) const {
    return 1 + short_symbol / static_cast<float>(characters * characters);
  }
};

inline constexpr Acceptance kAcceptance;

}  // namespace scan39::detail
