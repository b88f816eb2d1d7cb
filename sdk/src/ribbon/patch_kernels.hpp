#pragma once

#include "support/kernel.hpp"

namespace scan39::detail {

/// Samples in a row of a patch: about a character and a half.
inline constexpr int kPatchColumns = 32;
inline constexpr int kMostPatchRows = 36;

/// Sums over the slopes of a patch.
struct RowLikeness {
  float energy = 0;    ///< Each row with itself.
  float in_line = 0;   ///< Each row with the next.
  float sideways = 0;  ///< With the next one sample to the right, less the same to the left.
};

namespace plain {

/// Differences between each sample's two neighbours, and 0 at the ends of a row. One float before and
/// after `patch` must be readable.
void slope_rows(const float* patch, int rows, float* slopes);

/// One float before and after `slopes` must be readable and finite.
RowLikeness compare_rows(const float* slopes, int rows);

}  // namespace plain

extern const Kernel<decltype(plain::slope_rows)> slope_rows;
extern const Kernel<decltype(plain::compare_rows)> compare_rows;

}  // namespace scan39::detail
