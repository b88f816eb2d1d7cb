#include "check/cover_kernels.hpp"

#include <algorithm>
#include <cmath>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "check/cover_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

// About 50 operations for each sample, with one grey in each lane. The stages stay in registers, and the
// chain of minima from one stage to the next bounds it.
void total_covers(const Window& seen, const Window& drawn, const CoverGreys& greys, float toll,
                  CoverTotals& totals) {
  const hn::CappedTag<float, kMaxLanes> d;
  using Vector = hn::Vec<decltype(d)>;
  for (std::size_t lane = 0; lane < greys.size(); lane += hn::Lanes(d)) {
    const Vector grey = hn::LoadU(d, greys.data() + lane);
    std::array<Vector, kCoverStages> stages;
    for (Vector& stage : stages) stage = hn::Zero(d);
    for (int i = 0; i < kWindow; ++i) {
      const Vector error = hn::Set(d, seen[i] - drawn[i]);
      const Vector range = hn::Mul(hn::Sub(grey, hn::Set(d, drawn[i])), hn::Set(d, 1.0F / kOpacities));
      const Vector slack = hn::Mul(hn::Abs(range), hn::Set(d, 0.5F));
      std::array<Vector, kOpacities + 1> costs;
      costs[0] = hn::Mul(error, error);
      for (int opacity = 1; opacity <= kOpacities; ++opacity) {
        const Vector off = hn::NegMulAdd(range, hn::Set(d, static_cast<float>(opacity) - 0.5F), error);
        const Vector left = hn::Max(hn::Sub(hn::Abs(off), slack), hn::Zero(d));
        costs[opacity] = hn::MulAdd(left, left, hn::Set(d, toll));
      }
      Vector least = stages[0];
      for (int stage = 0; stage < kCoverStages; ++stage) {
        least = hn::Min(least, stages[stage]);
        stages[stage] = hn::Add(least, costs[opacity_of(stage)]);
        hn::StoreU(stages[stage], d, totals[i][stage].data() + lane);
      }
    }
  }
}

#else
using plain::total_covers;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::total_covers(const Window& seen, const Window& drawn, const CoverGreys& greys, float toll,
                         CoverTotals& totals) {
  for (int lane = 0; lane < kCoverGreys; ++lane) {
    for (int i = 0; i < kWindow; ++i) {
      const float error = seen[i] - drawn[i];
      const float range = (greys[lane] - drawn[i]) / kOpacities;
      float least = i > 0 ? totals[i - 1][0][lane] : 0;
      for (int stage = 0; stage < kCoverStages; ++stage) {
        if (i > 0) least = std::min(least, totals[i - 1][stage][lane]);
        const auto opacity = static_cast<float>(opacity_of(stage));
        const float left = std::max(0.0F, std::abs(error - range * (opacity - 0.5F)) - std::abs(range) / 2);
        totals[i][stage][lane] = least + (opacity == 0 ? error * error : left * left + toll);
      }
    }
  }
}

SCAN39_DEFINE_KERNEL(total_covers);

}  // namespace scan39::detail
#endif
