#include "image/sample_kernels.hpp"

#include "support/vector2.hpp"

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/sample_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kMaxLanes>;
using Ints = hn::RebindToSigned<Floats>;
using FloatVector = hn::Vec<Floats>;
using IntVector = hn::Vec<Ints>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Floats()));

/// Gathers four bytes at a time, always from inside a row, and cuts the pixels out of them.
template <bool kPacked>
class Sampler {
 public:
  explicit Sampler(const Luma& luma) : luma_(luma) {}

  [[nodiscard]] HWY_INLINE FloatVector at(FloatVector x, FloatVector y) const {
    const auto [left, across] = split(x, luma_.width);
    const auto [top, down] = split(y, luma_.height);
    const IntVector upper_row = hn::Mul(top, whole(luma_.row_stride));
    const FloatVector upper = between(upper_row, left, across);
    const FloatVector lower = between(hn::Add(upper_row, whole(luma_.row_stride)), left, across);
    return hn::MulAdd(down, hn::Sub(lower, upper), upper);
  }

 private:
  struct Split {
    IntVector first;
    FloatVector share;
  };

  HWY_INLINE static IntVector whole(std::ptrdiff_t value) { return hn::Set(Ints(), static_cast<int>(value)); }
  HWY_INLINE static IntVector low_byte(IntVector bytes) { return hn::And(bytes, whole(255)); }

  /// The first of the two pixels around `place`, and the second one's share.
  HWY_INLINE static Split split(FloatVector place, int size) {
    const Floats d;
    const FloatVector inside = hn::Min(hn::Max(hn::Sub(place, hn::Set(d, 0.5F)), hn::Zero(d)),
                                       hn::Set(d, static_cast<float>(size - 1)));
    const IntVector first = hn::Min(hn::ConvertTo(Ints(), inside), whole(size - 2));
    return {first, hn::Sub(inside, hn::ConvertTo(d, first))};
  }

  /// The bytes from `offset` of each row on, of which none is later than `last`.
  [[nodiscard]] HWY_INLINE IntVector gather(IntVector row, IntVector offset, std::ptrdiff_t last) const {
    const hn::RebindToUnsigned<Ints> du;
    const IntVector start = hn::Min(offset, whole(last - 3));
    const auto bytes =
        hn::GatherOffset(du, reinterpret_cast<const std::uint32_t*>(luma_.data), hn::Add(row, start));
    return hn::BitCast(Ints(), bytes >> hn::BitCast(du, hn::ShiftLeft<3>(hn::Sub(offset, start))));
  }

  [[nodiscard]] HWY_INLINE IntVector pixel(IntVector row, IntVector offset) const {
    const std::ptrdiff_t last = luma_.pixel_stride * (luma_.width - 1);
    if (luma_.kind == Luma::Kind::byte) return low_byte(gather(row, offset, last));
    if (luma_.kind == Luma::Kind::word) {
      const IntVector word = hn::And(gather(row, offset, last + 1), whole(0xFFFF));
      return hn::Min(hn::ShiftRightSame(word, luma_.shift), whole(255));
    }
    const hn::Repartition<std::uint8_t, Ints> d8;
    const IntVector bytes = gather(row, offset, last + 2);
    const auto outer = hn::AverageRound(hn::BitCast(d8, bytes), hn::BitCast(d8, hn::ShiftRight<16>(bytes)));
    return low_byte(hn::BitCast(Ints(), hn::AverageRound(outer, hn::BitCast(d8, hn::ShiftRight<8>(bytes)))));
  }

  [[nodiscard]] HWY_INLINE FloatVector between(IntVector row, IntVector left, FloatVector share) const {
    IntVector first;
    IntVector second;
    if constexpr (kPacked) {
      const IntVector bytes = gather(row, left, luma_.width - 1);
      first = low_byte(bytes);
      second = low_byte(hn::ShiftRight<8>(bytes));
    } else {
      const IntVector offset = hn::Mul(left, whole(luma_.pixel_stride));
      first = pixel(row, offset);
      second = pixel(row, hn::Add(offset, whole(luma_.pixel_stride)));
    }
    return hn::MulAdd(share, hn::ConvertTo(Floats(), hn::Sub(second, first)), hn::ConvertTo(Floats(), first));
  }

  Luma luma_;
};

HWY_INLINE bool can_gather(const Luma& luma) {
  return luma.width >= 4 && luma.height >= 2 && luma.pixel_stride > 0 && luma.kind != Luma::Kind::mosaic;
}

template <bool kPacked>
void gather_grid(const Luma& luma, Grid grid, float* HWY_RESTRICT samples) {
  const Floats d;
  const Sampler<kPacked> sampler(luma);
  for (int row = 0; row < grid.rows; ++row) {
    const Point start = grid.origin + grid.row_step * static_cast<float>(row);
    FloatVector column = hn::Iota(d, 0);
    for (int done = 0; done < grid.columns; done += kLanes, samples += kLanes) {
      const FloatVector x = hn::MulAdd(column, hn::Set(d, grid.column_step.x), hn::Set(d, start.x));
      const FloatVector y = hn::MulAdd(column, hn::Set(d, grid.column_step.y), hn::Set(d, start.y));
      hn::StoreU(sampler.at(x, y), d, samples);
      column = hn::Add(column, hn::Set(d, kLanes));
    }
  }
}

template <bool kPacked>
void gather_curve(const Luma& luma, Curve curve, float* HWY_RESTRICT samples) {
  const Floats d;
  const Sampler<kPacked> sampler(luma);
  const FloatVector height = hn::Set(d, curve.height);
  const FloatVector scale = hn::Set(d, curve.scale);
  for (int i = 0; i < curve.count; i += kLanes) {
    const FloatVector x = hn::MulAdd(height, hn::LoadU(d, curve.down_x + i), hn::LoadU(d, curve.x + i));
    const FloatVector y = hn::MulAdd(height, hn::LoadU(d, curve.down_y + i), hn::LoadU(d, curve.y + i));
    hn::StoreU(sampler.at(hn::Mul(x, scale), hn::Mul(y, scale)), d, samples + i);
  }
}

void sample_grid(const Luma& luma, const Grid& grid, float* samples) {
  if (!can_gather(luma)) return plain::sample_grid(luma, grid, samples);
  return luma.packed() ? gather_grid<true>(luma, grid, samples) : gather_grid<false>(luma, grid, samples);
}

void sample_curve(const Luma& luma, const Curve& curve, float* samples) {
  if (!can_gather(luma)) return plain::sample_curve(luma, curve, samples);
  return luma.packed() ? gather_curve<true>(luma, curve, samples) : gather_curve<false>(luma, curve, samples);
}

#else
using plain::sample_grid, plain::sample_curve;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::sample_grid(const Luma& luma, const Grid& grid, float* samples) {
  for (int row = 0; row < grid.rows; ++row) {
    const Point start = grid.origin + grid.row_step * static_cast<float>(row);
    for (int column = 0; column < grid.columns; ++column) {
      *samples++ = interpolate(luma, start + grid.column_step * static_cast<float>(column));
    }
  }
}

void plain::sample_curve(const Luma& luma, const Curve& curve, float* samples) {
  for (int i = 0; i < curve.count; ++i) {
    const Point place =
        Point{curve.x[i], curve.y[i]} + Point{curve.down_x[i], curve.down_y[i]} * curve.height;
    samples[i] = interpolate(luma, place * curve.scale);
  }
}

SCAN39_DEFINE_KERNEL(sample_grid);
SCAN39_DEFINE_KERNEL(sample_curve);

}  // namespace scan39::detail
#endif
