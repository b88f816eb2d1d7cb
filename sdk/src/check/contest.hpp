#pragma once

#include <bitset>
#include <optional>

#include "check/explanation.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// How the contest for one character's place ended.
struct Outcome {
  /// Its lead is in units of kAcceptedLead.
  Winner winner;
  /// Whether the best explanation has something in front of the bars.
  bool covered = false;
  Effort effort = 0;
};

/// Lets the patterns compete for each character's place in a fitted symbol. Each may claim that a stretch is
/// covered, at a cost, so a pattern does not win merely by being the least bad of 44.
class Contest {
 public:
  Contest(const SymbolFit& fit, const Leeway& leeway, const Exhibits& exhibits)
      : fit_(fit), leeway_(leeway), exhibits_(exhibits) {}

  Outcome hold(int index);

 private:
  using Contenders = std::bitset<kPatternCount>;
  Outcome hear(int index, Contenders contenders, bool spoilt);

  const SymbolFit& fit_;
  const Leeway& leeway_;
  const Exhibits& exhibits_;
  /// Measured when a character first needs a full hearing.
  std::optional<Unevenness> unevenness_;
};

}  // namespace scan39::detail
