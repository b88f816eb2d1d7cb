#pragma once

#include "ribbon/path.hpp"
#include "vote/ballot.hpp"
#include "vote/framing.hpp"

namespace scan39::detail {

/// The looks at one ribbon in one frame: their ballot, and where they saw the symbol.
struct Poll {
  Ballot ballot;
  /// The outer edges of the symbol in the ribbon's order, once there is a look.
  Station first;
  Station last;
  bool backwards = false;
  /// Whether two looks framed the same bars as different symbols.
  bool conflict = false;
  /// Whether a stage found that more work is futile: the bars are not Code 39, or were seen as well as they
  /// can be.
  bool settled = false;
  /// The accepted characters, or empty.
  std::string raw;
  float confidence = 0;

  void clear() {
    ballot.clear();
    conflict = settled = false;
    raw.clear();
    confidence = 0;
  }

  void decide() {
    if (!conflict) confidence = ballot.decide(raw);
  }

  [[nodiscard]] bool is_sure() const { return !raw.empty(); }

  /// Ignores a look at another symbol further along the ribbon. `support` is as Ballot::add() takes it.
  void add(const Path& path, const Look& look, float support);

  [[nodiscard]] Corners corners() const;
};

}  // namespace scan39::detail
