#include "change/difference_kernels.hpp"

#include <algorithm>
#include <cstdlib>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "change/difference_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

using Bytes = hn::CappedTag<std::uint8_t, kSegment>;
using Sums = hn::Repartition<std::uint64_t, Bytes>;

HWY_INLINE hn::Vec<Bytes> distance(const std::uint8_t* a, const std::uint8_t* b) {
  const auto first = hn::LoadU(Bytes(), a);
  const auto second = hn::LoadU(Bytes(), b);
  return hn::Or(hn::SaturatedSub(first, second), hn::SaturatedSub(second, first));
}

// Runs on every frame of a stream. For 1080p it reads 260 kB of the frame and as much of the reference, and
// is bound by fetching them.
void sum_differences(Segments a, Segments b, int count, std::uint16_t* sums) {
  for (int i = 0; i < count; ++i, a.first += a.step, b.first += b.step) {
    auto sum = hn::Zero(Sums());
    for (std::size_t x = 0; x < kSegment; x += hn::Lanes(Bytes()))
      sum = hn::Add(sum, hn::SumsOf8(distance(a.first + x, b.first + x)));
    sums[i] = static_cast<std::uint16_t>(hn::GetLane(hn::SumOfLanes(Sums(), sum)));
  }
}

// Runs on what was searched. For all of 1080p it reads 1 MB and writes 0.5 MB, and is bound by those.
void find_slopes(const std::uint8_t* row, const std::uint8_t* other_row, int count, std::uint8_t* slopes) {
  const auto lanes = static_cast<int>(hn::Lanes(Bytes()));
  int x = 0;
  for (; x + lanes <= count; x += lanes)
    hn::StoreU(hn::Max(distance(row + x, row + x + 1), distance(row + x, other_row + x)), Bytes(),
               slopes + x);
  plain::find_slopes(row + x, other_row + x, count - x, slopes + x);
}

#else
using plain::find_slopes, plain::sum_differences;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::sum_differences(Segments a, Segments b, int count, std::uint16_t* sums) {
  for (int i = 0; i < count; ++i, a.first += a.step, b.first += b.step) {
    int sum = 0;
    for (int x = 0; x < kSegment; ++x) sum += std::abs(a.first[x] - b.first[x]);
    sums[i] = static_cast<std::uint16_t>(sum);
  }
}

void plain::find_slopes(const std::uint8_t* row, const std::uint8_t* other_row, int count,
                        std::uint8_t* slopes) {
  for (int x = 0; x < count; ++x)
    slopes[x] =
        static_cast<std::uint8_t>(std::max(std::abs(row[x] - row[x + 1]), std::abs(row[x] - other_row[x])));
}

SCAN39_DEFINE_KERNEL(sum_differences);
SCAN39_DEFINE_KERNEL(find_slopes);

}  // namespace scan39::detail
#endif
