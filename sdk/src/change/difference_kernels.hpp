#pragma once

#include <cstddef>
#include <cstdint>

#include "support/kernel.hpp"

namespace scan39::detail {

/// Pixels of a row that are compared as one. In fewer, noise would pass for a change.
inline constexpr int kSegment = 32;

/// Segments of grey bytes, each `step` bytes after the one before. They may overlap, or all be the same.
struct Segments {
  const std::uint8_t* first = nullptr;
  std::ptrdiff_t step = kSegment;
};

namespace plain {

/// For each of `count` pairs of segments, the sum of the absolute differences of their pixels.
void sum_differences(Segments a, Segments b, int count, std::uint16_t* sums);

/// For `count` pixels, the larger absolute difference to the next in `row` and to the one in `other_row`.
/// `row` has a pixel beyond the last.
void find_slopes(const std::uint8_t* row, const std::uint8_t* other_row, int count, std::uint8_t* slopes);

}  // namespace plain

extern const Kernel<decltype(plain::sum_differences)> sum_differences;
extern const Kernel<decltype(plain::find_slopes)> find_slopes;

}  // namespace scan39::detail
