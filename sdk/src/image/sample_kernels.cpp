#include "image/sample_kernels.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "support/vector2.hpp"

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/sample_kernels.cpp"
#include <hwy/foreach_target.h>

#include "support/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

/// Places count in so many steps of a pixel, from the middle of the first.
constexpr float kSteps = 256;
constexpr int kBatch = 256;

struct Places {
  FloatVector x;
  FloatVector y;
};

/// Where the squares of pixels around a batch of places begin, and in the low byte of each word of `shares`,
/// how far the place is across and down its square.
struct Squares {
  alignas(32) std::array<std::int32_t, kBatch> offsets;
  alignas(32) std::array<std::int32_t, kBatch> shares;
};

HWY_INLINE std::int16_t pair_at(const std::uint8_t* pixel) {
  std::int16_t pair = 0;
  std::memcpy(&pair, pixel, sizeof pair);
  return pair;
}

/// Each lane gets the upper two pixels of a square in its low word, and the lower two in its high one.
HWY_INLINE WordVector fetch_packed(const std::uint8_t* upper, const std::uint8_t* lower,
                                   const std::int32_t* at) {
#if HWY_ARCH_X86
  // The compiler makes each load an insertion into the register, which Highway 1.0 does through memory.
  const auto four = [&](std::ptrdiff_t a, std::ptrdiff_t b, std::ptrdiff_t c, std::ptrdiff_t d) HWY_ATTR {
    __m128i squares = _mm_cvtsi32_si128(static_cast<std::uint16_t>(pair_at(upper + a)));
    squares = _mm_insert_epi16(squares, pair_at(lower + a), 1);
    squares = _mm_insert_epi16(_mm_insert_epi16(squares, pair_at(upper + b), 2), pair_at(lower + b), 3);
    squares = _mm_insert_epi16(_mm_insert_epi16(squares, pair_at(upper + c), 4), pair_at(lower + c), 5);
    return _mm_insert_epi16(_mm_insert_epi16(squares, pair_at(upper + d), 6), pair_at(lower + d), 7);
  };
#if HWY_MAX_BYTES > 16
  return WordVector{_mm256_setr_m128i(four(at[0], at[1], at[2], at[3]), four(at[4], at[5], at[6], at[7]))};
#else
  return WordVector{four(at[0], at[1], at[2], at[3])};
#endif
#else
  WordVector squares = hn::Zero(Words());
  HWY_UNROLL(4)
  for (int lane = 0; lane < kLanes; ++lane) {
    squares = hn::InsertLane(squares, 2 * lane, pair_at(upper + at[lane]));
    squares = hn::InsertLane(squares, 2 * lane + 1, pair_at(lower + at[lane]));
  }
  return squares;
#endif
}

/// Bytes weigh 255 in all, so that the complement of a share is the share of the other side.
HWY_INLINE FloatVector blend(WordVector squares, IntVector shares) {
  alignas(16) static constexpr std::array<std::uint8_t, 16> kAcross = {0, 0, 0, 0, 4,  4,  4,  4,
                                                                       8, 8, 8, 8, 12, 12, 12, 12};
  alignas(16) static constexpr std::array<std::uint8_t, 16> kDown = {2,  128, 2,  128, 6,  128, 6,  128,
                                                                     10, 128, 10, 128, 14, 128, 14, 128};
  const auto weights = [&](const std::uint8_t* order, int first_sides) HWY_ATTR {
    const auto both = hn::TableLookupBytesOr0(hn::BitCast(Bytes(), shares), hn::LoadDup128(Bytes(), order));
    return hn::Xor(hn::BitCast(Words(), both), hn::BitCast(Words(), all(first_sides)));
  };
  const WordVector about_grey = hn::Xor(squares, hn::BitCast(Words(), hn::Set(Bytes(), 128)));
  const WordVector rows = multiply_pairs(weights(kAcross.data(), 0xFF00FF), about_grey);
  return hn::MulAdd(hn::ConvertTo(Floats(), multiply_word_pairs(rows, weights(kDown.data(), 0xFF))),
                    all(1.0F / (255 * 255)), all(128.0F));
}

/// `Word` holds a pixel. One of three bytes takes the byte towards its neighbour in the row along.
template <class Word, class ToGrey>
HWY_INLINE void blend_spaced(const Luma& luma, const Squares& squares, int count, float* samples,
                             const ToGrey& to_grey) {
  const auto bytes_before = [&](int corner) {
    return sizeof(Word) == 4 && (corner % 2 == 1) == (luma.pixel_stride > 0) ? 1 : 0;
  };
  std::array<const std::uint8_t*, 4> firsts{};
  for (int corner = 0; corner < 4; ++corner)
    firsts[corner] = luma.address(corner % 2, corner / 2) - bytes_before(corner);
  std::array<std::array<std::uint32_t, kBatch>, 4> corners;
  for (int i = 0; i < count; ++i) {
    const std::ptrdiff_t offset = squares.offsets[i];
    HWY_UNROLL(4)
    for (int corner = 0; corner < 4; ++corner) {
      Word pixel = 0;
      std::memcpy(&pixel, firsts[corner] + offset, sizeof pixel);
      corners[corner][i] = pixel;
    }
  }
  for (int i = 0; i < count; i += kLanes) {
    const auto grey = [&](int corner) HWY_ATTR {
      const auto pixels = hn::LoadU(hn::RebindToUnsigned<Ints>(), corners[corner].data() + i);
      return to_grey(hn::BitCast(Ints(), hn::ShiftRightSame(pixels, 8 * bytes_before(corner))));
    };
    const IntVector four = hn::Or(hn::Or(grey(0), hn::ShiftLeft<8>(grey(1))),
                                  hn::Or(hn::ShiftLeft<16>(grey(2)), hn::ShiftLeft<24>(grey(3))));
    store(blend(hn::BitCast(Words(), four), hn::Load(Ints(), squares.shares.data() + i)), samples + i);
  }
}

void blend_squares(const Luma& luma, const Squares& squares, int count, float* samples) {
  if (luma.packed()) {
    const std::uint8_t* upper = luma.data;
    const std::uint8_t* lower = upper + luma.row_stride;
    for (int i = 0; i < count; i += kLanes) {
      store(blend(fetch_packed(upper, lower, squares.offsets.data() + i),
                  hn::Load(Ints(), squares.shares.data() + i)),
            samples + i);
    }
  } else if (luma.kind == Luma::Kind::byte) {
    blend_spaced<std::uint8_t>(luma, squares, count, samples, [](IntVector bytes) HWY_ATTR { return bytes; });
  } else if (luma.kind == Luma::Kind::word) {
    blend_spaced<std::uint16_t>(luma, squares, count, samples, [&](IntVector words) HWY_ATTR {
      return hn::Min(hn::ShiftRightSame(words, luma.shift), all(255));
    });
  } else {
    blend_spaced<std::uint32_t>(luma, squares, count, samples, [](IntVector colours) HWY_ATTR {
      const auto outer =
          hn::AverageRound(hn::BitCast(Bytes(), colours), hn::BitCast(Bytes(), hn::ShiftRight<16>(colours)));
      return hn::And(
          hn::BitCast(Ints(), hn::AverageRound(outer, hn::BitCast(Bytes(), hn::ShiftRight<8>(colours)))),
          all(255));
    });
  }
}

/// Takes `count` samples, up to a whole vector. Each call of `next()` gives a vector of places in kSteps.
/// About 6 instructions a sample, and bound by the two loads of its square. Those are faster than gather
/// instructions, and read no byte outside a row.
template <class Next>
HWY_INLINE void sample(const Luma& luma, int count, float* samples, Next next) {
  const auto last_step = [](int size) HWY_ATTR { return all(static_cast<float>(size - 1) * kSteps - 1); };
  const Places last{last_step(luma.width), last_step(luma.height)};
  const IntVector row_stride = all(static_cast<int>(luma.row_stride));
  const int pixel_stride = static_cast<int>(luma.pixel_stride);
  Squares squares;
  for (; count > 0; count -= kBatch, samples += kBatch) {
    const int batch = std::min(kBatch, (count + kLanes - 1) / kLanes * kLanes);
    for (int i = 0; i < batch; i += kLanes) {
      const Places places = next();
      const IntVector x = truncated(hn::Min(hn::Max(places.x, all(0.0F)), last.x));
      const IntVector y = truncated(hn::Min(hn::Max(places.y, all(0.0F)), last.y));
      const IntVector left = hn::ShiftRight<8>(x);
      hn::Store(hn::Add(hn::Mul(hn::ShiftRight<8>(y), row_stride),
                        pixel_stride == 1 ? left : hn::Mul(left, all(pixel_stride))),
                Ints(), squares.offsets.data() + i);
      hn::Store(hn::Or(hn::And(x, all(255)), hn::ShiftLeft<16>(y)), Ints(), squares.shares.data() + i);
    }
    blend_squares(luma, squares, batch, samples);
  }
}

HWY_INLINE bool has_squares(const Luma& luma) {
  return luma.width >= 2 && luma.height >= 2 && luma.kind != Luma::Kind::mosaic;
}

void sample_grid(const Luma& luma, const Grid& grid, float* samples) {
  if (!has_squares(luma)) return plain::sample_grid(luma, grid, samples);
  const Point origin = (grid.origin - Point{0.5F, 0.5F}) * kSteps;
  const Places across{all(grid.column_step.x * kSteps), all(grid.column_step.y * kSteps)};
  const Places down{all(grid.row_step.x * kSteps), all(grid.row_step.y * kSteps)};
  Places start{all(origin.x), all(origin.y)};
  FloatVector columns = counting_from(0);
  const int width = grid.columns;
  int left = width;
  sample(luma, grid.rows * width, samples, [&]() HWY_ATTR {
    const Places places{hn::MulAdd(columns, across.x, start.x), hn::MulAdd(columns, across.y, start.y)};
    columns = hn::Add(columns, all(float{kLanes}));
    left -= kLanes;
    if (left <= 0) {
      start = {hn::Add(start.x, down.x), hn::Add(start.y, down.y)};
      columns = counting_from(0);
      left = width;
    }
    return places;
  });
}

void sample_curve(const Luma& luma, const Curve& curve, float* samples) {
  if (!has_squares(luma)) return plain::sample_curve(luma, curve, samples);
  const FloatVector scale = all(curve.scale * kSteps);
  const FloatVector height =
      hn::Mul(scale, hn::OddEven(all(curve.height + curve.stagger), all(curve.height - curve.stagger)));
  int i = -kLanes;
  sample(luma, curve.count, samples, [&i, curve, scale, height]() HWY_ATTR {
    i += kLanes;
    const auto place = [&](const float* middle, const float* down) HWY_ATTR {
      return hn::MulAdd(height, load(down + i), hn::MulAdd(scale, load(middle + i), all(-kSteps / 2)));
    };
    return Places{place(curve.x, curve.down_x), place(curve.y, curve.down_y)};
  });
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
        Point{curve.x[i], curve.y[i]} + Point{curve.down_x[i], curve.down_y[i]} *
                                            (curve.height + (i % 2 == 0 ? -curve.stagger : curve.stagger));
    samples[i] = interpolate(luma, place * curve.scale);
  }
}

SCAN39_DEFINE_KERNEL(sample_grid);
SCAN39_DEFINE_KERNEL(sample_curve);

}  // namespace scan39::detail
#endif
