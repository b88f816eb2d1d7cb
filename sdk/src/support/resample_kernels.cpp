#include "support/resample_kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "support/resample_kernels.cpp"
#include <hwy/foreach_target.h>

#include "support/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

// For steps so short that two vectors of the source hold all neighbours of one vector of values. Bound by the
// four shuffles that pick them.
HWY_INLINE void resample_nearby(const float* source, int size, float start, float step, int count,
                                float* values) {
  const Floats d;
  const float lowest = start + std::min(0.0F, step * (kLanes - 1));
  const auto last_base = static_cast<float>(size - 2 * kLanes - 1);
  for (int i = 0; i < count; i += kLanes) {
    // The constants come first, so that NaN gives a place inside the source.
    const auto base =
        static_cast<int>(std::min(last_base, std::max(0.0F, lowest + static_cast<float>(i) * step)));
    const auto exact = hn::MulAdd(counting_from(i), all(step), all(start));
    const auto place =
        hn::Min(hn::Max(hn::Sub(exact, all(static_cast<float>(base))), all(0.0F)), all(2.0F * kLanes));
    const auto left = hn::Min(truncated(place), hn::Set(Ints(), 2 * kLanes - 1));
    const auto lane = hn::IndicesFromVec(d, hn::And(left, hn::Set(Ints(), kLanes - 1)));
    const auto in_first = hn::Lt(place, all(float{kLanes}));
    const auto pick = [&](const float* from) HWY_ATTR {
      return hn::IfThenElse(in_first, hn::TableLookupLanes(hn::LoadU(d, from), lane),
                            hn::TableLookupLanes(hn::LoadU(d, from + kLanes), lane));
    };
    const auto low = pick(source + base);
    const auto share = hn::Sub(place, hn::ConvertTo(d, left));
    hn::StoreU(hn::MulAdd(share, hn::Sub(pick(source + base + 1), low), low), d, values + i);
  }
}

// Bound by loads. Fetching each pair of neighbours at once is quicker than two gather instructions.
void resample(const float* source, int size, float start, float step, int count, float* values) {
  if (size > 2 * kLanes && std::abs(step) * (kLanes - 1) < 2 * kLanes - 1)
    return resample_nearby(source, size, start, step, count, values);
  const Floats d;
  constexpr int kBatch = 64;
  std::array<std::int32_t, kBatch> lefts;
  std::array<float, kBatch> shares;
  std::array<float, std::size_t{2} * kBatch> pairs;
  for (int first = 0; first < count; first += kBatch, values += kBatch) {
    const int batch = std::min(kBatch, count - first);
    for (int i = 0; i < batch; i += kLanes) {
      const auto exact = hn::MulAdd(counting_from(first + i), all(step), all(start));
      const auto place = hn::Min(hn::Max(exact, all(0.0F)), all(static_cast<float>(size - 1)));
      const auto left = hn::Min(truncated(place), hn::Set(Ints(), size - 2));
      hn::StoreU(left, Ints(), lefts.data() + i);
      hn::StoreU(hn::Sub(place, hn::ConvertTo(d, left)), d, shares.data() + i);
    }
    for (std::ptrdiff_t block = 0; block < batch; block += kLanes) {
      for (std::ptrdiff_t i = block; i < block + kLanes; ++i)
        std::memcpy(&pairs[2 * i], source + lefts[i], 2 * sizeof(float));
    }
    for (std::ptrdiff_t i = 0; i < batch; i += kLanes) {
      const auto low = hn::LoadU(d, &pairs[2 * i]);
      const auto high = hn::LoadU(d, &pairs[2 * i + kLanes]);
      const auto left = hn::ConcatEven(d, high, low);
      const auto rise = hn::Sub(hn::ConcatOdd(d, high, low), left);
      hn::StoreU(hn::MulAdd(hn::LoadU(d, &shares[i]), rise, left), d, values + i);
    }
  }
}

#else
using plain::resample;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::resample(const float* source, int size, float start, float step, int count, float* values) {
  for (int i = 0; i < count; ++i) {
    const float place =
        std::min(static_cast<float>(size - 1), std::max(0.0F, start + static_cast<float>(i) * step));
    const int left = std::min(static_cast<int>(place), size - 2);
    values[i] = source[left] + (place - static_cast<float>(left)) * (source[left + 1] - source[left]);
  }
}

SCAN39_DEFINE_KERNEL(resample);

}  // namespace scan39::detail
#endif
