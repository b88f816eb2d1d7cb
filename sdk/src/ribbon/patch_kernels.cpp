#include "ribbon/patch_kernels.hpp"

#include <cstddef>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ribbon/patch_kernels.cpp"
#include <hwy/foreach_target.h>

#include "support/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

void slope_rows(const float* patch, int rows, float* slopes) {
  const Floats d;
  for (int row = 0; row < rows; ++row, patch += kPatchColumns, slopes += kPatchColumns) {
    for (int i = 0; i < kPatchColumns; i += kLanes) {
      hn::StoreU(hn::Sub(hn::LoadU(d, patch + i + 1), hn::LoadU(d, patch + i - 1)), d, slopes + i);
    }
    slopes[0] = slopes[kPatchColumns - 1] = 0;
  }
}

RowLikeness compare_rows(const float* slopes, int rows) {
  const Floats d;
  auto energy = hn::Zero(d);
  auto in_line = energy;
  auto sideways = energy;
  for (int i = 0; i < rows * kPatchColumns; i += kLanes) {
    const auto here = hn::LoadU(d, slopes + i);
    energy = hn::MulAdd(here, here, energy);
    if (i < kPatchColumns) continue;
    const float* above = slopes + i - kPatchColumns;
    in_line = hn::MulAdd(here, hn::LoadU(d, above), in_line);
    sideways = hn::MulAdd(here, hn::Sub(hn::LoadU(d, above - 1), hn::LoadU(d, above + 1)), sideways);
  }
  return {hn::GetLane(hn::SumOfLanes(d, energy)), hn::GetLane(hn::SumOfLanes(d, in_line)),
          hn::GetLane(hn::SumOfLanes(d, sideways))};
}

#else
using plain::slope_rows, plain::compare_rows;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::slope_rows(const float* patch, int rows, float* slopes) {
  for (int row = 0; row < rows; ++row, patch += kPatchColumns, slopes += kPatchColumns) {
    for (int i = 1; i + 1 < kPatchColumns; ++i) slopes[i] = patch[i + 1] - patch[i - 1];
    slopes[0] = slopes[kPatchColumns - 1] = 0;
  }
}

RowLikeness plain::compare_rows(const float* slopes, int rows) {
  RowLikeness sums;
  for (int i = 0; i < rows * kPatchColumns; ++i) {
    sums.energy += slopes[i] * slopes[i];
    if (i < kPatchColumns) continue;
    const float* above = slopes + i - kPatchColumns;
    sums.in_line += slopes[i] * above[0];
    sums.sideways += slopes[i] * (above[-1] - above[1]);
  }
  return sums;
}

SCAN39_DEFINE_KERNEL(slope_rows);
SCAN39_DEFINE_KERNEL(compare_rows);

}  // namespace scan39::detail
#endif
