#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <span>

#include "symbology/alphabet.hpp"

namespace scan39::detail {

/// The best pattern at one place, and how far behind the next one is.
struct Winner {
  int value = 0;
  float lead = 0;
};

/// The lanes let the compiler use vectors.
template <int kCount>
float greatest_of(const float* values) {
  std::array<float, 4> most;
  std::copy_n(values + kCount - 4, 4, most.begin());
  for (int i = 0; i + 4 < kCount; i += 4) {
#pragma GCC unroll 1
    for (int lane = 0; lane < 4; ++lane)
      most[lane] = values[i + lane] > most[lane] ? values[i + lane] : most[lane];
  }
  return std::max(std::max(most[0], most[1]), std::max(most[2], most[3]));
}

inline Winner winner_of(std::span<const float, kPatternCount> merits) {
  const float best = greatest_of<kPatternCount>(merits.data());
  int value = 0;
  int equals = 0;
  std::array<float, kPatternCount> others;
  for (int other = 0; other < kPatternCount; ++other) {
    const bool is_best = merits[other] == best;
    value += is_best ? other : 0;
    equals += is_best ? 1 : 0;
    others[other] = is_best ? std::numeric_limits<float>::lowest() : merits[other];
  }
  if (equals > 1) return {static_cast<int>(std::ranges::find(merits, best) - merits.begin()), 0};
  return {value, best - greatest_of<kPatternCount>(others.data())};
}

}  // namespace scan39::detail
