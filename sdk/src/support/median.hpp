#pragma once

#include <algorithm>
#include <span>

namespace scan39::detail {

/// The upper median of values that are not empty. Reorders them.
inline float median_of(std::span<float> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

inline float median_of(float a, float b, float c) {
  return std::max(std::min(a, b), std::min(std::max(a, b), c));
}

}  // namespace scan39::detail
