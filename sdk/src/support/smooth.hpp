#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

namespace scan39::detail {

/// Blurs by `variance`, in squared samples. The first and the last value stay.
inline void smooth(std::span<float> values, float variance) {
  // A pass that takes a quarter from each neighbour adds a variance of a half.
  const int passes = static_cast<int>(std::ceil(2 * variance));
  for (int pass = 0; pass < passes && values.size() > 2; ++pass) {
    const float share = variance / static_cast<float>(2 * passes);
    // Piece by piece from a copy, so that the compiler can take several values at once.
    std::array<float, 258> old;
    old[0] = values[0];
    for (std::size_t first = 1; first + 1 < values.size(); first += old.size() - 2) {
      const std::size_t count = std::min(old.size() - 2, values.size() - 1 - first);
      std::copy_n(values.data() + first, count + 1, old.data() + 1);
      for (std::size_t i = 0; i < count; ++i)
        values[first + i] += share * (old[i] + old[i + 2] - 2 * old[i + 1]);
      old[0] = old[count];
    }
  }
}

}  // namespace scan39::detail
