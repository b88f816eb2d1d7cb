#pragma once

#include <optional>

#include "chain/chain.hpp"
#include "score/survey.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// How a stage's work on one ribbon went, besides the verdict.
struct Attempt {
  Effort effort = 0;
  /// Whether more work is futile: the bars are not Code 39, or were seen as well as they can be.
  bool exhausted = false;
  /// Whether the bars showed as what they are, so that no grain or halo can be hiding a symbol.
  bool plain = false;
  /// Whether some of them looked like Code 39.
  bool familiar = false;
  /// Whether a start character was followed by others that leave no doubt of that.
  bool chained = false;
  /// From the lines, where one of them has found a whole symbol.
  std::optional<Clue> clue{};
  /// From the lines, of bars that they did not read.
  Survey survey{};
};

}  // namespace scan39::detail
