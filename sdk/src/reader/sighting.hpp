#pragma once

#include <string>
#include <string_view>

#include "check/verdict.hpp"
#include "scan39/geometry.hpp"
#include "scan39/symbol.hpp"

namespace scan39::detail {

/// What one frame showed of one label, read or not.
struct Sighting {
  /// In the symbol's own order when there is evidence. Otherwise they bound whatever bars were seen,
  /// which may be a part of the label, and may be half a turn out.
  Corners corners{};
  /// Empty when the two ends were not found.
  Evidence evidence;
  /// The characters, when this frame alone is sure of them all. The data layer has not seen them yet.
  std::string raw;
  float confidence = 0;
  /// Why `raw` is empty.
  Hint hint = Hint::unknown;
  /// The time budget ran out before the matcher came to it.
  bool deferred = false;
};

/// Where a stream expects a label in the frame at hand.
struct Expectation {
  Corners corners{};
  /// The confirmed characters, or empty. A confirmed label is only checked for still being the same one.
  std::string_view raw;
  /// Frames for which its matching has been deferred; the highest goes first.
  int waited = 0;
};

}  // namespace scan39::detail
