#include "support/product_kernels.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "support/product_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kMaxLanes>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Floats()));

HWY_INLINE float dot(const float* a, const float* b, int length) {
  const Floats d;
  auto sum = hn::Zero(d);
  for (int i = 0; i < length; i += kLanes) sum = hn::MulAdd(hn::LoadU(d, a + i), hn::LoadU(d, b + i), sum);
  return hn::GetLane(hn::SumOfLanes(d, sum));
}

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

/// `left(i)` times `right(i)` for each i below `count`, four at a time. The last four overlap those before.
template <class Left, class Right>
HWY_INLINE void multiply(const Left& left, const Right& right, int count, int length, float* products) {
  const Floats d;
  for (std::ptrdiff_t i = 0; i < count && count < 4; ++i) products[i] = dot(left(i), right(i), length);
  for (int next = 0; next < count && count >= 4; next += 4) {
    const std::ptrdiff_t from = std::min(next, count - 4);
    std::array<hn::Vec<Floats>, 4> sums = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
    for (int at = 0; at < length; at += kLanes) {
      for (int i = 0; i < 4; ++i)
        sums[i] = hn::MulAdd(hn::LoadU(d, left(from + i) + at), hn::LoadU(d, right(from + i) + at), sums[i]);
    }
    store_sums(sums, products + from);
  }
}

// These two are bound by loads: five for four multiplications, or eight where no row is shared.
void multiply_rows(Rows left, Rows right, int length, float* products) {
  for (int row = 0; row < left.count; ++row, left.data += length, products += right.count) {
    multiply([&](std::ptrdiff_t) { return left.data; },
             [&](std::ptrdiff_t i) { return right.data + i * length; }, right.count, length, products);
  }
}

void multiply_each(Rows left, const float* right, int length, float* products) {
  multiply([&](std::ptrdiff_t i) { return left.data + i * length; },
           [&](std::ptrdiff_t i) { return right + i * length; }, left.count, length, products);
}

void add_rows(Rows rows, int length, float factor, float* sum) {
  const Floats d;
  for (int i = 0; i < length; i += kLanes) {
    auto total = hn::Zero(d);
    for (std::ptrdiff_t row = 0; row < rows.count; ++row)
      total = hn::Add(total, hn::LoadU(d, rows.data + row * length + i));
    hn::StoreU(hn::Mul(total, hn::Set(d, factor)), d, sum + i);
  }
}

#else
using plain::multiply_rows, plain::multiply_each, plain::add_rows;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::multiply_rows(Rows left, Rows right, int length, float* products) {
  for (std::ptrdiff_t l = 0; l < left.count; ++l) {
    for (std::ptrdiff_t r = 0; r < right.count; ++r) {
      float sum = 0;
      for (int i = 0; i < length; ++i) sum += left.data[l * length + i] * right.data[r * length + i];
      *products++ = sum;
    }
  }
}

void plain::multiply_each(Rows left, const float* right, int length, float* products) {
  for (std::ptrdiff_t row = 0; row < left.count; ++row)
    plain::multiply_rows({left.data + row * length, 1}, {right + row * length, 1}, length, products + row);
}

void plain::add_rows(Rows rows, int length, float factor, float* sum) {
  for (int i = 0; i < length; ++i) {
    float total = 0;
    for (std::ptrdiff_t row = 0; row < rows.count; ++row) total += rows.data[row * length + i];
    sum[i] = total * factor;
  }
}

SCAN39_DEFINE_KERNEL(multiply_rows);
SCAN39_DEFINE_KERNEL(multiply_each);
SCAN39_DEFINE_KERNEL(add_rows);

}  // namespace scan39::detail
#endif
