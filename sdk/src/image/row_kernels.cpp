#include "image/row_kernels.hpp"

#include <array>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/row_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

using Bytes = hn::CappedTag<std::uint8_t, 32>;
using Words = hn::Repartition<std::uint16_t, Bytes>;
using ByteVector = hn::Vec<Bytes>;

HWY_INLINE ByteVector blend(ByteVector first, ByteVector middle, ByteVector last) {
  return hn::AverageRound(hn::AverageRound(first, last), middle);
}

/// Fills grey[first, end) with `load(x)`. The last vector overlaps the one before, so none reads too far.
template <class Load>
HWY_INLINE void fill(int first, int end, std::uint8_t* grey, const Load& load) {
  const int last = end - static_cast<int>(hn::Lanes(Bytes()));
  for (int x = first; x < last; x += static_cast<int>(hn::Lanes(Bytes())))
    hn::StoreU(load(x), Bytes(), grey + x);
  hn::StoreU(load(last), Bytes(), grey + last);
}

/// The first bytes of the pixels in three vectors lie in different lanes, so one vector can take them all
/// without a shuffle. They are put in order once, after the channels are blended.
struct Triples {
  ByteVector from_second;
  ByteVector from_third;
  ByteVector order;
  ByteVector from_other_block;
};

HWY_INLINE Triples make_triples() {
  constexpr int kLanes = static_cast<int>(hn::MaxLanes(Bytes()));
  static constexpr auto kTables = [] {
    std::array<std::array<std::uint8_t, kLanes>, 4> tables{};
    for (int pixel = 0; pixel < kLanes; ++pixel) {
      const int lane = 3 * pixel % kLanes;
      if (3 * pixel >= kLanes) tables[3 * pixel / kLanes - 1][lane] = 0xFF;
      tables[2][pixel] = static_cast<std::uint8_t>(lane % 16);
      tables[3][pixel] = lane / 16 == pixel / 16 ? 0 : 0xFF;
    }
    return tables;
  }();
  const Bytes d;
  return {hn::LoadU(d, kTables[0].data()), hn::LoadU(d, kTables[1].data()), hn::LoadU(d, kTables[2].data()),
          hn::LoadU(d, kTables[3].data())};
}

/// Every third byte from `first` on, out of order. Reads two bytes beyond the last of them.
HWY_INLINE ByteVector every_third(const std::uint8_t* first, const Triples& triples) {
  const Bytes d;
  const auto two =
      hn::IfVecThenElse(triples.from_second, hn::LoadU(d, first + hn::Lanes(d)), hn::LoadU(d, first));
  return hn::IfVecThenElse(triples.from_third, hn::LoadU(d, first + 2 * hn::Lanes(d)), two);
}

HWY_INLINE ByteVector in_order(ByteVector grey, const Triples& triples) {
#if HWY_MAX_BYTES > 16
  return hn::IfVecThenElse(triples.from_other_block,
                           hn::TableLookupBytes(hn::SwapAdjacentBlocks(grey), triples.order),
                           hn::TableLookupBytes(grey, triples.order));
#else
  return hn::TableLookupBytes(grey, triples.order);
#endif
}

/// The first byte of each four in the vectors `part(0)` to `part(3)`.
template <class Part>
HWY_INLINE ByteVector every_fourth(const Part& part) {
  const Bytes d;
  const auto low_words = [&](std::ptrdiff_t first) HWY_ATTR {
    return hn::BitCast(
        d, hn::ConcatEven(Words(), hn::BitCast(Words(), part(first + 1)), hn::BitCast(Words(), part(first))));
  };
  return hn::ConcatEven(d, low_words(2), low_words(0));
}

/// Converts all but the first and last pixel, or returns false for a layout that has no vector code.
HWY_INLINE bool convert_inner(const Luma& luma, int y, std::uint8_t* grey) {
  const Bytes d;
  const std::uint8_t* row = luma.address(0, y);
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(d));
  const auto is = [&](Luma::Kind kind, int stride) {
    return luma.kind == kind && luma.pixel_stride == stride;
  };
  const int end = luma.width - 1;
  if (is(Luma::Kind::byte, 2)) {
    fill(1, end, grey, [&](std::ptrdiff_t x) HWY_ATTR {
      return hn::ConcatEven(d, hn::LoadU(d, row + 2 * x + lanes), hn::LoadU(d, row + 2 * x));
    });
  } else if (is(Luma::Kind::word, 2)) {
    const auto narrowed = [&](const std::uint8_t* at) HWY_ATTR {
      const auto words = hn::ShiftRightSame(hn::BitCast(Words(), hn::LoadU(d, at)), luma.shift);
      return hn::BitCast(d, hn::Min(words, hn::Set(Words(), 255)));
    };
    fill(1, end, grey, [&](std::ptrdiff_t x) HWY_ATTR {
      return hn::ConcatEven(d, narrowed(row + 2 * x + lanes), narrowed(row + 2 * x));
    });
  } else if (is(Luma::Kind::byte, 3)) {
    const Triples triples = make_triples();
    fill(1, end, grey,
         [&](std::ptrdiff_t x) HWY_ATTR { return in_order(every_third(row + 3 * x, triples), triples); });
  } else if (is(Luma::Kind::colour, 3)) {
    const Triples triples = make_triples();
    fill(1, end, grey, [&](std::ptrdiff_t x) HWY_ATTR {
      const auto channel = [&](int byte) HWY_ATTR { return every_third(row + 3 * x + byte, triples); };
      return in_order(blend(channel(0), channel(1), channel(2)), triples);
    });
  } else if (is(Luma::Kind::byte, 4)) {
    fill(1, end, grey, [&](std::ptrdiff_t x) HWY_ATTR {
      return every_fourth([&](std::ptrdiff_t part)
                              HWY_ATTR { return hn::LoadU(d, row + 4 * x + part * lanes); });
    });
  } else if (is(Luma::Kind::colour, 4)) {
    fill(1, end, grey, [&](std::ptrdiff_t x) HWY_ATTR {
      return every_fourth([&](std::ptrdiff_t part) HWY_ATTR {
        const std::uint8_t* first = row + 4 * x + part * lanes;
        return blend(hn::LoadU(d, first), hn::LoadU(d, first + 1), hn::LoadU(d, first + 2));
      });
    });
  } else if (is(Luma::Kind::mosaic, 1) && y > 0 && y + 1 < luma.height) {
    const auto across = [&](const std::uint8_t* at) HWY_ATTR {
      return blend(hn::LoadU(d, at - 1), hn::LoadU(d, at), hn::LoadU(d, at + 1));
    };
    fill(1, end, grey, [&](std::ptrdiff_t x) HWY_ATTR {
      return blend(across(row + x - luma.row_stride), across(row + x), across(row + x + luma.row_stride));
    });
  } else {
    return false;
  }
  return true;
}

// Reads 4 to 8 MB of a 1080p frame into a few rows that stay in the cache. Bound by memory.
void convert_row(const Luma& luma, int y, std::uint8_t* grey) {
  if (luma.width < static_cast<int>(hn::Lanes(Bytes())) + 2 || !convert_inner(luma, y, grey)) {
    plain::convert_row(luma, y, grey);
    return;
  }
  for (const int x : {0, luma.width - 1}) grey[x] = static_cast<std::uint8_t>(luma.at(x, y));
}

// Reads 2.8 MB and writes 0.7 MB for all levels of 1080p. It is the first to touch a frame, so memory bounds
// it.
void halve_rows(const std::uint8_t* upper, const std::uint8_t* lower, int count, std::uint8_t* halved) {
  const Bytes d;
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(d));
  if (count < lanes) {
    plain::halve_rows(upper, lower, count, halved);
    return;
  }
  // The low byte of each word gets the mean of a square.
  const auto squares = [&](std::ptrdiff_t at) HWY_ATTR {
    const auto columns = hn::AverageRound(hn::LoadU(d, upper + at), hn::LoadU(d, lower + at));
    return hn::AverageRound(columns, hn::BitCast(d, hn::ShiftRight<8>(hn::BitCast(Words(), columns))));
  };
  fill(0, count, halved,
       [&](std::ptrdiff_t x) HWY_ATTR { return hn::ConcatEven(d, squares(2 * x + lanes), squares(2 * x)); });
}

#else
using plain::convert_row, plain::halve_rows;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::convert_row(const Luma& luma, int y, std::uint8_t* grey) {
  for (int x = 0; x < luma.width; ++x) grey[x] = static_cast<std::uint8_t>(luma.at(x, y));
}

void plain::halve_rows(const std::uint8_t* upper, const std::uint8_t* lower, int count,
                       std::uint8_t* halved) {
  const auto mean = [](int a, int b) { return (a + b + 1) >> 1; };
  for (int x = 0; x < count; ++x, upper += 2, lower += 2) {
    halved[x] = static_cast<std::uint8_t>(mean(mean(upper[0], lower[0]), mean(upper[1], lower[1])));
  }
}

SCAN39_DEFINE_KERNEL(convert_row);
SCAN39_DEFINE_KERNEL(halve_rows);

}  // namespace scan39::detail
#endif
