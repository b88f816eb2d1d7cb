#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "symbology/alphabet.hpp"

namespace scan39::detail {

/// How badly each pattern fits one character's place.
using Costs = std::array<float, kPatternCount>;

/// The best pattern at one place, and how far behind the next one is.
struct Winner {
  int value = 0;
  float lead = 0;
};

inline Winner winner_of(const Costs& costs) {
  int value = 0;
  float best = costs[0];
  float second = std::numeric_limits<float>::max();
  for (int other = 1; other < kPatternCount; ++other) {
    second = std::min(second, std::max(best, costs[other]));
    if (costs[other] < best) value = other;
    best = std::min(best, costs[other]);
  }
  return {value, second - best};
}

}  // namespace scan39::detail
