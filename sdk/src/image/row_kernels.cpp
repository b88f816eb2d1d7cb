#include "image/row_kernels.hpp"

#include <algorithm>
#include <array>

#include "support/dispatch.hpp"
#include "support/fetch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/row_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

using Bytes = hn::CappedTag<std::uint8_t, 64>;
using Words = hn::Repartition<std::uint16_t, Bytes>;
using Quads = hn::Repartition<std::uint32_t, Bytes>;
using ByteVector = hn::Vec<Bytes>;

/// Bytes that are asked for ahead of those at hand.
constexpr std::ptrdiff_t kAhead = 4096;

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

/// Parts the first three bytes of a vector of pixels, which are `kStride` bytes apart. It reads no more than
/// their own bytes.
template <int kStride>
class Channels {
 public:
  HWY_INLINE std::array<ByteVector, 3> operator()(const std::uint8_t* pixels) const {
    // Each block of a part gets four pixels, sorted by channel.
    const auto part = [&](std::ptrdiff_t index) HWY_ATTR {
      const bool is_last = index == 3;
      const std::uint8_t* first = pixels + (is_last ? (kStride - 1) * kLanes : index * kStride * kLanes / 4);
      auto quads = hn::BitCast(Quads(), hn::LoadU(Bytes(), first));
      if constexpr (kStride == 3)
        quads =
            hn::TableLookupLanes(quads, hn::SetTableIndices(Quads(), kTables.spread[is_last ? 1 : 0].data()));
      return hn::BitCast(Quads(), hn::TableLookupBytes(hn::BitCast(Bytes(), quads),
                                                       hn::LoadDup128(Bytes(), kTables.by_channel.data())));
    };
    const hn::Repartition<std::uint64_t, Bytes> longs;
    const auto lower = [&](int index) HWY_ATTR {
      return hn::BitCast(longs, hn::InterleaveLower(Quads(), part(index), part(index + 1)));
    };
    const auto upper = [&](int index) HWY_ATTR {
      return hn::BitCast(longs, hn::InterleaveUpper(Quads(), part(index), part(index + 1)));
    };
    return {hn::BitCast(Bytes(), hn::InterleaveLower(longs, lower(0), lower(2))),
            hn::BitCast(Bytes(), hn::InterleaveUpper(longs, lower(0), lower(2))),
            hn::BitCast(Bytes(), hn::InterleaveLower(longs, upper(0), upper(2)))};
  }

  /// A channel has its pixels in fours that are out of order. This is done once, after they are blended.
  [[nodiscard]] HWY_INLINE ByteVector in_order(ByteVector greys) const {
    if constexpr (kLanes == 16) return greys;
    return hn::BitCast(Bytes(), hn::TableLookupLanes(hn::BitCast(Quads(), greys),
                                                     hn::SetTableIndices(Quads(), kTables.order.data())));
  }

 private:
  static constexpr int kLanes = static_cast<int>(hn::MaxLanes(Bytes()));
  static constexpr int kBlocks = kLanes / 16;
  struct Tables {
    alignas(16) std::array<std::uint8_t, 16> by_channel;
    std::array<std::array<std::int32_t, kLanes / 4>, 2> spread;
    std::array<std::int32_t, kLanes / 4> order;
  };
  static constexpr Tables kTables = [] {
    Tables tables{};
    for (int byte = 0; byte < 12; ++byte)
      tables.by_channel[byte] = static_cast<std::uint8_t>(byte % 4 * kStride + byte / 4);
    for (int quad = 0; quad < kLanes / 4; ++quad) {
      tables.spread[0][quad] = quad / 4 * 3 + std::min(2, quad % 4);
      tables.spread[1][quad] = tables.spread[0][quad] + kBlocks;
      tables.order[quad] = quad % kBlocks * 4 + quad / kBlocks;
    }
    return tables;
  }();
};

template <int kStride>
HWY_INLINE void convert_channels(const Luma& luma, const std::uint8_t* row, std::uint8_t* grey) {
  const Channels<kStride> channels;
  const bool is_colour = luma.kind == Luma::Kind::colour;
  fill(1, luma.width - 1, grey, [&](std::ptrdiff_t x) HWY_ATTR {
    for (std::ptrdiff_t byte = 0; byte < kStride * static_cast<int>(hn::Lanes(Bytes())); byte += kCacheLine)
      fetch(row, kStride * x + byte + kAhead);
    const auto [first, middle, last] = channels(row + kStride * x);
    return channels.in_order(is_colour ? blend(first, middle, last) : first);
  });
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
      for (std::ptrdiff_t byte = 0; byte < 2 * lanes; byte += kCacheLine) fetch(row, 2 * x + byte + kAhead);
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
  } else if (is(Luma::Kind::byte, 3) || is(Luma::Kind::colour, 3)) {
    convert_channels<3>(luma, row, grey);
  } else if (is(Luma::Kind::byte, 4) || is(Luma::Kind::colour, 4)) {
    convert_channels<4>(luma, row, grey);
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
  if (luma.packed()) {
    std::copy_n(luma.address(0, y), luma.width, grey);
    return;
  }
  if (luma.width < static_cast<int>(hn::Lanes(Bytes())) + 2 || !convert_inner(luma, y, grey)) {
    plain::convert_row(luma, y, grey);
    return;
  }
  for (const int x : {0, luma.width - 1}) grey[x] = static_cast<std::uint8_t>(luma.at(x, y));
}

// For streams that search no whole frame. Reads 2.8 MB and writes 0.7 MB for all levels of 1080p, and memory
// bounds it.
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
