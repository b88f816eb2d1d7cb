#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <span>

namespace scan39::detail {

/// The upper median of values that are not empty. It may reorder them.
inline float median_of(std::span<float> values) {
  // For few values, counting is quicker than a selection, whose branches cannot be foretold. It takes them in
  // blocks, which the compiler makes vectors of.
  constexpr std::size_t kFew = 64;
  constexpr std::size_t kBlock = 16;
  if (values.size() > kFew) {
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
  }
  constexpr float kNone = std::numeric_limits<float>::max();
  float median = kNone;
  for (std::size_t first = 0; first < values.size(); first += kBlock) {
    std::array<float, kBlock> block;
    for (std::size_t i = 0; i < kBlock; ++i) block[i] = values[std::min(first + i, values.size() - 1)];
    std::array<int, kBlock> not_above{};
    for (const float value : values) {
#pragma GCC unroll 1
      for (std::size_t i = 0; i < kBlock; ++i) not_above[i] += value <= block[i] ? 1 : 0;
    }
    for (std::size_t i = 0; i < kBlock; ++i) {
      const std::array choices = {kNone, block[i]};
      median = std::min(median, choices[2 * not_above[i] > std::ssize(values) ? 1 : 0]);
    }
  }
  return median;
}

inline float median_of(float a, float b, float c) {
  return std::max(std::min(a, b), std::min(std::max(a, b), c));
}

}  // namespace scan39::detail
