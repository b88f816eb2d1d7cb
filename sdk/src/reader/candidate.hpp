#pragma once

#include "locate/region.hpp"
#include "ribbon/ribbon.hpp"
#include "support/effort.hpp"
#include "vote/poll.hpp"

namespace scan39::detail {

/// A region on its way through the stages.
struct Candidate {
  Region region;
  /// Valid once `traced`.
  Ribbon ribbon;
  Poll poll;
  /// Of its last stage.
  Effort effort = 0;
  bool traced = false;
  bool grating = false;
  bool matched = false;
  /// Another candidate stands for the same label.
  bool superseded = false;
};

}  // namespace scan39::detail
