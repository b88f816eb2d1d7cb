#pragma once

#include "support/product_kernels.hpp"

namespace scan39::detail {

/// Columns that share a shift: four elements.
inline constexpr int kShiftBlock = 24;
/// The most that a band is moved, in columns. So many, and a vector more, can be read beyond each of its
/// ends.
inline constexpr int kMostShift = 24;
/// Slopes are taken over this many columns to each side.
inline constexpr int kSlopeReach = 2;
/// Columns that share a weight.
inline constexpr int kWeightBlock = 16;

/// How the slopes of a band compare with those that the others share, as sums of products over a block.
struct SlopeLikeness {
  float in_line;
  float sideways;
  float energy;
  float shared_energy;
};

/// The whole part of the shift, in the middle of the eight columns of a block that `column` is among.
inline int whole_shift(float first, float slope, int column) {
  const int middle = column / 8 * 8 + 4;
  return static_cast<int>(first + kMostShift + slope * static_cast<float>(middle)) - kMostShift;
}

namespace plain {

/// Reads `band` that many columns further on, which `shifts` give at the borders of the blocks. Each eight
/// columns keep to one pair of neighbours, which is near enough for shifts that change slowly.
void shift_band(const float* band, const float* shifts, int blocks, float* shifted);

/// Reads kSlopeReach columns beyond each end of both.
void compare_slopes(const float* band, const float* shared_slopes, int blocks, SlopeLikeness* likeness);

/// For each band, and within that for each block, the squared distance from `mean`. `blocks` is a multiple of
/// 3, and one more distance may be written.
void measure_distances(Rows bands, const float* mean, int blocks, float* distances);

/// Sums the bands by `weights`, which are laid out as the distances are, and change evenly from the middle of
/// one block to that of the next. The outer half blocks of `mean` stay.
void mix_bands(Rows bands, const float* weights, int blocks, float* mean);

}  // namespace plain

extern const Kernel<decltype(plain::shift_band)> shift_band;
extern const Kernel<decltype(plain::compare_slopes)> compare_slopes;
extern const Kernel<decltype(plain::measure_distances)> measure_distances;
extern const Kernel<decltype(plain::mix_bands)> mix_bands;

}  // namespace scan39::detail
