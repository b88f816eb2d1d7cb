#pragma once

#include "image/luma.hpp"
#include "support/kernel.hpp"

namespace scan39::detail {

/// Places on a parallelogram, in pixels. `columns` is a multiple of kMaxLanes.
struct Grid {
  Point origin{};
  Point column_step;
  Point row_step;
  int columns = 0;
  int rows = 0;
};

/// Places on a curve: (x, y) + height * (down_x, down_y) for each index, all times `scale`.
/// The arrays have room for a last whole vector.
struct Curve {
  const float* x = nullptr;
  const float* y = nullptr;
  const float* down_x = nullptr;
  const float* down_y = nullptr;
  int count = 0;
  float height = 0;
  float scale = 1;
  /// Added to the height of odd indices, and taken from that of even ones.
  float stagger = 0;
};

namespace plain {

/// Bilinear grey levels, row after row.
void sample_grid(const Luma& luma, const Grid& grid, float* samples);
void sample_curve(const Luma& luma, const Curve& curve, float* samples);

}  // namespace plain

extern const Kernel<decltype(plain::sample_grid)> sample_grid;
extern const Kernel<decltype(plain::sample_curve)> sample_curve;

}  // namespace scan39::detail
