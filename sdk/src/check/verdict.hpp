#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "ribbon/ribbon.hpp"
#include "scan39/symbol.hpp"
#include "score/winner.hpp"

namespace scan39::detail {

/// The lead over its best rival that every character needs. Acceptance says how large this unit is.
inline constexpr float kAcceptedLead = 1;

/// Symbol::confidence for the weakest lead of a symbol.
inline float confidence_of(float lead) { return 1 - std::exp2(-lead / kAcceptedLead); }

/// What the check made of each position between start and stop, in reading order. It exists only where both
/// ends had a start/stop character and a quiet zone, so its length is sure.
using Evidence = std::vector<Winner>;

/// The best that the check has found on one ribbon.
struct Verdict {
  Evidence evidence;
  /// The outer edges of the symbol in the ribbon's order, once it is framed or broken.
  Station first;
  Station last;
  /// From one to the other, in narrow elements.
  float elements = 0;
  bool backwards = false;
  bool light_bars = false;
  /// Why it is not sure, where the check knows.
  Hint cause = Hint::unknown;
  /// Whether it has a step, and so is parts of labels. No other look may read it then.
  bool broken = false;
  /// The accepted characters, or empty.
  std::string raw;
  float confidence = 0;

  /// Keeps the memory.
  void clear() {
    evidence.clear();
    raw.clear();
    cause = Hint::unknown;
    broken = false;
    confidence = elements = 0;
  }

  [[nodiscard]] bool is_framed() const { return !evidence.empty(); }
  [[nodiscard]] bool is_sure() const { return !raw.empty(); }
  /// Whether at most two characters are unsure, as under a cover or at a crease.
  [[nodiscard]] bool has_few_doubts() const {
    return std::ranges::count_if(evidence, [](Winner winner) { return winner.lead < kAcceptedLead; }) <= 2;
  }

  [[nodiscard]] Corners corners() const {
    if (!backwards) return corners_between(first, last);
    return {last.bottom(), first.bottom(), first.top(), last.top()};
  }
};

}  // namespace scan39::detail
