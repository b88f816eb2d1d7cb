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
  bool matched = false;
  /// Another candidate stands for the same label.
  bool superseded = false;

  /// Those of the symbol once a look has framed it, and of the ribbon's bars before.
  [[nodiscard]] Corners corners() const {
    return poll.ballot.looks() > 0 ? poll.corners() : ribbon.bar_corners();
  }
};

}  // namespace scan39::detail
