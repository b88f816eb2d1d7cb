#include "support/product_kernels.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "support/product_kernels.cpp"
#include <hwy/foreach_target.h>

#include "support/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

// Four rows on the right at a time, of which the last four overlap those before. Bound by loads: five for
// four multiplications.
void multiply_rows(Rows left, Rows right, int length, float* products) {
  if (right.count < 4) return plain::multiply_rows(left, right, length, products);
  for (int row = 0; row < left.count; ++row, left.data += length, products += right.count) {
    for (int next = 0; next < right.count; next += 4) {
      const std::ptrdiff_t from = std::min(next, right.count - 4);
      std::array sums = {all(0.0F), all(0.0F), all(0.0F), all(0.0F)};
      for (int at = 0; at < length; at += kLanes) {
        for (int i = 0; i < 4; ++i)
          sums[i] = hn::MulAdd(load(left.data + at), load(right.data + (from + i) * length + at), sums[i]);
      }
      store_sums(sums, products + from);
    }
  }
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
using plain::multiply_rows, plain::add_rows;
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

void plain::add_rows(Rows rows, int length, float factor, float* sum) {
  for (int i = 0; i < length; ++i) {
    float total = 0;
    for (std::ptrdiff_t row = 0; row < rows.count; ++row) total += rows.data[row * length + i];
    sum[i] = total * factor;
  }
}

SCAN39_DEFINE_KERNEL(multiply_rows);
SCAN39_DEFINE_KERNEL(add_rows);

}  // namespace scan39::detail
#endif
