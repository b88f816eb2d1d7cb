#pragma once

#include "check/verdict.hpp"
#include "locate/region.hpp"
#include "ribbon/ribbon.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// A region on its way through the stages.
struct Candidate {
  Region region;
  /// Valid once `traced`.
  Ribbon ribbon;
  Verdict verdict;
  /// Of its last stage.
  Effort effort = 0;
  bool traced = false;
  bool grating = false;
  bool matched = false;
  /// As Attempt has them.
  bool settled = false;
  bool plain = false;
  bool familiar = false;
  /// Another candidate stands for the same label.
  bool superseded = false;
};

}  // namespace scan39::detail
