// What kernels share. It is compiled once for each vector target, so it has no guard, and a kernel file
// includes it after <hwy/foreach_target.h>.

#include <hwy/highway.h>

#include <array>
#include <cstdint>

#include "support/dispatch.hpp"

#if SCAN39_HAS_VECTORS
HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kMaxLanes>;
using Ints = hn::RebindToSigned<Floats>;
using Words = hn::Repartition<std::int16_t, Floats>;
using Bytes = hn::Repartition<std::uint8_t, Floats>;
using FloatVector = hn::Vec<Floats>;
using IntVector = hn::Vec<Ints>;
using WordVector = hn::Vec<Words>;
using ByteVector = hn::Vec<Bytes>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Floats()));

HWY_INLINE FloatVector all(float value) { return hn::Set(Floats(), value); }
HWY_INLINE IntVector all(int value) { return hn::Set(Ints(), value); }
HWY_INLINE FloatVector load(const float* values) { return hn::LoadU(Floats(), values); }
HWY_INLINE void store(FloatVector vector, float* values) { hn::StoreU(vector, Floats(), values); }
HWY_INLINE float sum_of(FloatVector vector) { return hn::GetLane(hn::SumOfLanes(Floats(), vector)); }

/// Stores the sum of the lanes of each of four vectors.
HWY_INLINE void store_sums(const std::array<hn::Vec<Floats>, 4>& sums, float* totals) {
  const Floats d;
  const auto pairs = [&](auto a, auto b) HWY_ATTR {
    return hn::Add(hn::InterleaveLower(d, a, b), hn::InterleaveUpper(d, a, b));
  };
  const auto fours = pairs(pairs(sums[0], sums[2]), pairs(sums[1], sums[3]));
#if HWY_MAX_BYTES > 16
  const hn::Half<Floats> half;
  hn::StoreU(hn::Add(hn::LowerHalf(half, fours), hn::UpperHalf(half, fours)), half, totals);
#else
  hn::StoreU(fours, d, totals);
#endif
}

/// For values that fit. Highway's own conversion spends four more instructions on those that do not.
HWY_INLINE IntVector truncated(FloatVector values) {
#if HWY_ARCH_X86 && HWY_MAX_BYTES > 16
  return IntVector{_mm256_cvttps_epi32(values.raw)};
#else
  return hn::ConvertTo(Ints(), values);
#endif
}

HWY_INLINE FloatVector counting_from(int first) {
  return hn::Add(load(kLaneNumbers.data()), all(static_cast<float>(first)));
}

/// Each word of `bytes` has two unsigned ones, and each of `weights` two signed ones. Their products are
/// added, and the sum must fit a word.
HWY_INLINE WordVector multiply_pairs(WordVector bytes, WordVector weights) {
  // One instruction in place of eight, which Highway offers only after the version that Debian 12 has.
#if HWY_ARCH_X86 && HWY_MAX_BYTES > 16
  return WordVector{_mm256_maddubs_epi16(bytes.raw, weights.raw)};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_SSE4
  return WordVector{_mm_maddubs_epi16(bytes.raw, weights.raw)};
#else
  const auto low = hn::Set(Words(), 255);
  return hn::Add(hn::Mul(hn::And(bytes, low), hn::ShiftRight<8>(hn::ShiftLeft<8>(weights))),
                 hn::Mul(hn::And(hn::ShiftRight<8>(bytes), low), hn::ShiftRight<8>(weights)));
#endif
}

/// The sum of the products of each two neighbouring words.
HWY_INLINE IntVector multiply_word_pairs(WordVector a, WordVector b) {
  IntVector others = all(0);
  const IntVector some = hn::ReorderWidenMulAccumulate(Ints(), a, b, all(0), others);
  return hn::RearrangeToOddPlusEven(some, others);
}

}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
