#pragma once

#include <array>

#include "fit/fit_kernels.hpp"

// A cover is something of one grey in front of a stretch of bars: a pen stroke, a scratch, a strap or a
// glint. Its edges may be soft, so from left to right it grows more opaque and then less again.
namespace scan39::detail {

/// The greys that are tried at once.
inline constexpr int kCoverGreys = kMaxLanes;
using CoverGreys = std::array<float, kCoverGreys>;

/// Opacity is told in this many equal ranges. Within its range a sample may take any.
inline constexpr int kOpacities = 4;
/// The stages of a cover from left to right: none yet, each opacity upwards, each downwards, and none again.
inline constexpr int kCoverStages = 2 * kOpacities + 1;
constexpr int opacity_of(int stage) { return stage <= kOpacities ? stage : 2 * kOpacities - stage; }

/// For each sample, stage and grey: the least cost of the samples up to that one, if it is in that stage.
using CoverTotals = std::array<std::array<CoverGreys, kCoverStages>, kWindow>;

namespace plain {

/// A sample costs the square of what is left between `seen` and `drawn` under the cover, plus `toll` where
/// there is a cover.
void total_covers(const Window& seen, const Window& drawn, const CoverGreys& greys, float toll,
                  CoverTotals& totals);

}  // namespace plain

extern const Kernel<decltype(plain::total_covers)> total_covers;

}  // namespace scan39::detail
