#pragma once

#include <vector>

#include "check/contest.hpp"
#include "check/framing.hpp"
#include "check/lattice.hpp"
#include "check/overhang.hpp"
#include "check/pixel_row.hpp"
#include "check/proposal.hpp"
#include "check/sharp_line.hpp"
#include "check/verdict.hpp"
#include "fit/fitter.hpp"
#include "fit/light.hpp"
#include "fit/strip.hpp"

namespace scan39::detail {

/// The one way to a value. It takes a proposal from any stage, fits it to the pixels of the ribbon, and
/// accepts it only if it explains them at every height, better than any rival does.
class Checker {
 public:
  /// Turns to another ribbon, which must outlive the checks. Its pixels are sampled when first needed.
  void turn_to(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing);

  /// The ribbon's grey levels, averaged over its height, and the path that gives their columns.
  const Profile& grey();
  const Path& path();
  /// The column of grey() for a place that is `pixels` along a line at `height`, as Path counts both.
  float column_at(float pixels, float height);

  /// Replaces `verdict` if the proposal is framed and does better.
  void check(const Proposal& proposal, Verdict& verdict);

  /// The cheap way for a sharp label: two lines along `path`, at different heights, that have found the same
  /// characters. Where it does not accept them, check() still may.
  void check_sharp(const Path& path, const SharpLine& upper, const SharpLine& lower, Verdict& verdict);

  /// Where a program has drawn the ribbon in whole pixels, those propose themselves. Returns whether that is
  /// all there is to be known: with so few pixels for an element, grey levels would mislead.
  bool check_whole_pixels(Verdict& verdict);

  /// The last proposal as it was fitted, and the profile that it was fitted to.
  [[nodiscard]] const SymbolFit& fit() const { return fitter_.fit(); }
  [[nodiscard]] const Profile& ink() const { return ink_; }
  [[nodiscard]] const Framing& framing() const { return framing_; }

  /// Since turn_to().
  [[nodiscard]] Effort effort() const { return effort_; }

 private:
  void sample();
  Orientation fit_to_profile(const Proposal& proposal, Fitter::Values values);
  void fit_and_judge(const Proposal& proposal, Verdict& verdict);
  [[nodiscard]] bool is_plausible() const;
  [[nodiscard]] bool has_sure_ends() const;
  /// Fills `outcomes_`, unless an end is in doubt.
  bool hold_contests(const Orientation& orientation);
  void refuse_crossed_characters(const Orientation& orientation);
  /// Whether the ends, the gaps and the quiet zones are beyond doubt.
  bool is_framed(const Profile& ink, const SymbolFit& fit);
  void record(const Path& path, const SymbolFit& fit, bool mirrored, Verdict& verdict);

  const Pyramid* pyramid_ = nullptr;
  const Ribbon* ribbon_ = nullptr;
  Framing framing_;
  bool sampled_ = false;
  /// Whether the light on the ribbon has been measured, and evened out if need be.
  bool metered_ = false;
  Effort effort_ = 0;

  Path path_;
  Strip strip_;
  Profile grey_;
  Profile ink_;
  Fitter fitter_;
  Profile line_ink_;
  SymbolFit line_fit_;
  LightMeter light_;
  PixelRow pixels_;
  LatticeFitter lattice_;
  std::vector<Placement> snapped_;
  Exhibits exhibits_;
  Overhang overhang_;
  std::vector<Outcome> outcomes_;
  /// The characters by how far they lead before their contest, each with its index.
  std::vector<std::pair<float, int>> order_;
  Evidence evidence_;
};

}  // namespace scan39::detail
