#include "image/sample_kernels.hpp"

#include <algorithm>
#include <array>
#include <cstring>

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

struct Places {
  FloatVector x;
  FloatVector y;
};

/// About 11 instructions a sample, bound by the two stores that gather each square.
/// Samples in three passes over a batch: vectors find the pixels, plain loads fetch them, and vectors blend
/// them. That is faster than gather instructions, needs none, and reads no byte outside a pixel.
class Sampler {
 public:
  Sampler(const Luma& luma, float* samples) : luma_(luma), samples_(samples) {}

  /// Adds `count` places, rounded up to whole vectors, from `place(first)`, which gives x and y of a vector
  /// of them.
  template <class Place>
  HWY_INLINE void add(int count, const Place& place) {
    const Axis across(luma_.width);
    const Axis down(luma_.height);
    const IntVector row_stride = whole(luma_.row_stride);
    const std::ptrdiff_t pixel_stride = luma_.pixel_stride;
    for (int first = 0; first < count;) {
      int at = count_;
      for (const int end = std::min(count, first + kBatch - at); first < end; first += kLanes, at += kLanes) {
        const auto [x, y] = place(first);
        const IntVector left = across.split(x, across_.data() + at);
        const IntVector offset = hn::Add(hn::Mul(down.split(y, down_.data() + at), row_stride),
                                         pixel_stride == 1 ? left : hn::Mul(left, whole(pixel_stride)));
        hn::StoreU(offset, Ints(), offsets_.data() + at);
      }
      count_ = at;
      if (count_ == kBatch) finish();
    }
  }

  void finish() {
    if (luma_.packed()) {
      finish_packed();
    } else if (luma_.kind == Luma::Kind::byte) {
      finish_spaced<1>([](IntVector bytes) HWY_ATTR { return bytes; });
    } else if (luma_.kind == Luma::Kind::word) {
      finish_spaced<2>([&](IntVector words)
                           HWY_ATTR { return hn::Min(hn::ShiftRightSame(words, luma_.shift), whole(255)); });
    } else {
      finish_spaced<3>([](IntVector colours) HWY_ATTR {
        const hn::Repartition<std::uint8_t, Ints> d8;
        const auto outer =
            hn::AverageRound(hn::BitCast(d8, colours), hn::BitCast(d8, hn::ShiftRight<16>(colours)));
        return low_byte(
            hn::BitCast(Ints(), hn::AverageRound(outer, hn::BitCast(d8, hn::ShiftRight<8>(colours)))));
      });
    }
    samples_ += count_;
    count_ = 0;
  }

 private:
  static constexpr int kBatch = 128;
  template <class Item>
  using Batch = std::array<Item, kBatch>;

  HWY_INLINE static IntVector whole(std::ptrdiff_t value) { return hn::Set(Ints(), static_cast<int>(value)); }
  HWY_INLINE static IntVector low_byte(IntVector bytes) { return hn::And(bytes, whole(255)); }

  /// The rows or the columns of the picture.
  struct Axis {
    HWY_INLINE explicit Axis(int size)
        : last(hn::Set(Floats(), static_cast<float>(size - 1))), last_pair(whole(size - 2)) {}

    /// The first of the two pixels around `place`. Stores the second one's share.
    HWY_INLINE IntVector split(FloatVector place, float* shares) const {
      const Floats d;
      const FloatVector inside = hn::Min(hn::Max(hn::Sub(place, hn::Set(d, 0.5F)), hn::Zero(d)), last);
      const IntVector first = hn::Min(hn::ConvertTo(Ints(), inside), last_pair);
      hn::StoreU(hn::Sub(inside, hn::ConvertTo(d, first)), d, shares);
      return first;
    }

    FloatVector last;
    IntVector last_pair;
  };

  HWY_INLINE void blend(int i, IntVector top_left, IntVector top_right, IntVector bottom_left,
                        IntVector bottom_right) {
    const Floats d;
    const FloatVector across = hn::LoadU(d, across_.data() + i);
    const auto upper =
        hn::MulAdd(across, hn::ConvertTo(d, hn::Sub(top_right, top_left)), hn::ConvertTo(d, top_left));
    const auto lower = hn::MulAdd(across, hn::ConvertTo(d, hn::Sub(bottom_right, bottom_left)),
                                  hn::ConvertTo(d, bottom_left));
    hn::StoreU(hn::MulAdd(hn::LoadU(d, down_.data() + i), hn::Sub(lower, upper), upper), d, samples_ + i);
  }

  HWY_INLINE void finish_packed() {
    const std::uint8_t* upper = luma_.data;
    const std::uint8_t* lower = upper + luma_.row_stride;
    const int count = count_;
    Batch<std::int32_t> squares;
    for (int block = 0; block < count; block += kLanes) {
      for (int i = block; i < block + kLanes; ++i) {
        const std::int32_t offset = offsets_[i];
        std::memcpy(&squares[i], upper + offset, 2);
        std::memcpy(reinterpret_cast<std::uint8_t*>(&squares[i]) + 2, lower + offset, 2);
      }
    }
    for (int i = 0; i < count; i += kLanes) {
      const IntVector square = hn::LoadU(Ints(), squares.data() + i);
      blend(i, low_byte(square), low_byte(hn::ShiftRight<8>(square)), low_byte(hn::ShiftRight<16>(square)),
            low_byte(hn::ShiftRight<24>(square)));
    }
  }

  template <int kBytes, class ToGrey>
  HWY_INLINE void finish_spaced(const ToGrey& to_grey) {
    const int count = count_;
    std::array<Batch<std::int32_t>, 4> corners;
    for (int corner = 0; corner < 4; ++corner) {
      const std::uint8_t* first = luma_.address(corner % 2, corner / 2);
      for (int i = 0; i < count; ++i) {
        const std::uint8_t* pixel = first + offsets_[i];
        std::uint16_t low = 0;
        std::memcpy(&low, pixel, std::min(kBytes, 2));
        corners[corner][i] = kBytes > 2 ? low | pixel[2] << 16 : low;
      }
    }
    for (int i = 0; i < count; i += kLanes) {
      const auto grey = [&](int corner)
                            HWY_ATTR { return to_grey(hn::LoadU(Ints(), corners[corner].data() + i)); };
      blend(i, grey(0), grey(1), grey(2), grey(3));
    }
  }

  Luma luma_;
  float* samples_;
  int count_ = 0;
  Batch<std::int32_t> offsets_;
  Batch<float> across_;
  Batch<float> down_;
};

HWY_INLINE bool has_squares(const Luma& luma) {
  return luma.width >= 2 && luma.height >= 2 && luma.kind != Luma::Kind::mosaic;
}

void sample_grid(const Luma& luma, const Grid& grid, float* samples) {
  if (!has_squares(luma)) return plain::sample_grid(luma, grid, samples);
  const Floats d;
  Sampler sampler(luma, samples);
  const Places step{hn::Set(d, grid.column_step.x), hn::Set(d, grid.column_step.y)};
  const int padded = (grid.columns + kLanes - 1) / kLanes * kLanes;
  int row = 0;
  int row_end = 0;
  Places start = step;
  FloatVector column = hn::Zero(d);
  sampler.add(grid.rows * padded, [&](int first) HWY_ATTR {
    column = hn::Add(column, hn::Set(d, kLanes));
    if (first == row_end) {
      const Point origin = grid.origin + grid.row_step * static_cast<float>(row++);
      start = {hn::Set(d, origin.x), hn::Set(d, origin.y)};
      column = hn::LoadU(d, kLaneNumbers.data());
      row_end += padded;
    }
    return Places{hn::MulAdd(column, step.x, start.x), hn::MulAdd(column, step.y, start.y)};
  });
  sampler.finish();
}

void sample_curve(const Luma& luma, const Curve& curve, float* samples) {
  if (!has_squares(luma)) return plain::sample_curve(luma, curve, samples);
  const Floats d;
  Sampler sampler(luma, samples);
  const FloatVector height = hn::Set(d, curve.height);
  const FloatVector scale = hn::Set(d, curve.scale);
  sampler.add(curve.count, [d, height, scale, curve](int i) HWY_ATTR {
    return Places{
        hn::Mul(hn::MulAdd(height, hn::LoadU(d, curve.down_x + i), hn::LoadU(d, curve.x + i)), scale),
        hn::Mul(hn::MulAdd(height, hn::LoadU(d, curve.down_y + i), hn::LoadU(d, curve.y + i)), scale)};
  });
  sampler.finish();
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
