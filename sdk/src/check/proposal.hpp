#pragma once

#include <span>

#include "fit/model.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// A guess at where a symbol's characters lie. It is never a result: the check fits it to the pixels, and
/// chooses the values itself.
struct Proposal {
  /// At least three, in the columns of Checker::grey() as `mirrored` orients it.
  std::span<const Placement> characters;
  /// With its blur in columns.
  Appearance appearance;
  /// Whether the columns are counted from the far end of the ribbon.
  bool mirrored = false;
  bool light_bars = false;
  /// False when the characters do not reach a stop. They are then only fitted, to learn their appearance.
  bool closed = true;
};

/// How a stage's proposals for one ribbon went, besides the verdict.
struct Attempt {
  /// With that of the checks.
  Effort effort = 0;
  /// Whether more work is futile: the bars are not Code 39, or were seen as well as they can be.
  bool settled = false;
  /// Whether the bars showed as what they are, so that no grain or halo can be hiding a symbol.
  bool plain = false;
  /// Whether some of them looked like Code 39.
  bool familiar = false;
};

}  // namespace scan39::detail
