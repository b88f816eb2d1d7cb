#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "symbology/alphabet.hpp"

namespace scan39::detail {

/// The best pattern at one place, and how far behind the next one is.
struct Winner {
  int value = 0;
  float lead = 0;
};

inline Winner winner_of(std::span<const float, kPatternCount> merits) {
  int value = 0;
  float best = merits[0];
  float second = std::numeric_limits<float>::lowest();
  for (int other = 1; other < kPatternCount; ++other) {
    second = std::max(second, std::min(best, merits[other]));
    if (merits[other] > best) value = other;
    best = std::max(best, merits[other]);
  }
  return {value, best - second};
}

}  // namespace scan39::detail
