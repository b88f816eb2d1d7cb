#pragma once

#include "check/attempt.hpp"
#include "check/verdict.hpp"
#include "locate/region.hpp"
#include "ribbon/ribbon.hpp"

namespace scan39::detail {

/// A region on its way through the stages.
struct Candidate {
  Region region;
  /// Valid once `traced`.
  Ribbon ribbon;
  Verdict verdict;
  /// Of its last stage.
  Attempt attempt;
  bool traced = false;
  bool grating = false;
  bool matched = false;
  /// Another candidate stands for the same label.
  bool superseded = false;
};

}  // namespace scan39::detail
