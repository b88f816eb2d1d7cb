#include "locate/cell_kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>

#include "image/row_kernels.hpp"
#include "support/dispatch.hpp"
#include "support/fetch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "locate/cell_kernels.cpp"

#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

// These take the widest vectors that there are.
using Bytes = hn::CappedTag<std::uint8_t, kCellBlock>;
using SignedBytes = hn::RebindToSigned<Bytes>;
using Words = hn::Repartition<std::int16_t, Bytes>;
using Floats = hn::Repartition<float, Bytes>;
using Ints = hn::RebindToSigned<Floats>;

template <class Vector>
HWY_INLINE auto differences(Vector a, Vector b) {
  return hn::SumsOf8(hn::Or(hn::SaturatedSub(a, b), hn::SaturatedSub(b, a)));
}
// One instruction in place of four, which Highway offers only after the version that Debian 12 has.
#if HWY_ARCH_X86 && HWY_MAX_BYTES > 32
HWY_INLINE auto differences(hn::Vec<Bytes> a, hn::Vec<Bytes> b) {
  return decltype(hn::SumsOf8(a)){_mm512_sad_epu8(a.raw, b.raw)};
}
#elif HWY_ARCH_X86 && HWY_MAX_BYTES > 16
HWY_INLINE auto differences(hn::Vec<Bytes> a, hn::Vec<Bytes> b) {
  return decltype(hn::SumsOf8(a)){_mm256_sad_epu8(a.raw, b.raw)};
}
#endif

template <class Longs>
struct PairSums {
  Longs right;
  Longs down;
  /// All four, as CellSums has them.
  Longs packed;
};

template <class Tag>
HWY_INLINE auto sum_pair(Tag d, const std::uint8_t* upper, const std::uint8_t* lower) {
  const auto here = hn::LoadU(d, upper);
  const auto beside = hn::LoadU(d, upper + 1);
  const auto below = hn::LoadU(d, lower);
  auto right = differences(here, beside);
  const auto down = differences(here, below);
  const auto slanted = hn::Or(hn::ShiftLeft<32>(differences(here, hn::LoadU(d, lower + 1))),
                              hn::ShiftLeft<48>(differences(below, beside)));
  return PairSums<decltype(right)>{right, down, hn::Or(hn::Or(right, hn::ShiftLeft<16>(down)), slanted)};
}

template <class Longs>
HWY_INLINE auto stands_for_both(const PairSums<Longs>& bars, const PairSums<Longs>& edge) {
  const hn::DFromV<Longs> du;
  const hn::RebindToSigned<decltype(du)> d;
  // Each difference is negative where its condition holds.
  const auto all = hn::And(hn::And(hn::Sub(hn::ShiftLeft<3>(bars.down), bars.right),
                                   hn::Sub(hn::Set(du, kLeastSlimSum), bars.right)),
                           hn::Sub(edge.right, edge.down));
  return hn::RebindMask(du, hn::Lt(hn::BitCast(d, all), hn::Zero(d)));
}

/// Two vectors of each pair of rows from `x` on, as halve_rows() makes them.
template <class Tag>
HWY_INLINE auto halved_at(Tag d, const CellRow& row, std::ptrdiff_t x) {
  const hn::Repartition<std::uint16_t, Tag> words;
  const auto pair = [&](int upper) HWY_ATTR {
    const auto squares = [&](std::ptrdiff_t at) HWY_ATTR {
      const auto columns =
          hn::AverageRound(hn::LoadU(d, row.line(upper) + at), hn::LoadU(d, row.line(upper + 1) + at));
      return hn::AverageRound(columns, hn::BitCast(d, hn::ShiftRight<8>(hn::BitCast(words, columns))));
    };
    return hn::ConcatEven(d, squares(x + hn::Lanes(d)), squares(x));
  };
  return std::array{pair(0), pair(2), pair(4), pair(6)};
}

template <bool kSparse, class Tag>
HWY_INLINE auto sums_at(Tag d, const CellRow& row, std::ptrdiff_t x) {
  const auto pair = [&](int upper)
                        HWY_ATTR { return sum_pair(d, row.line(upper) + x, row.line(upper + 1) + x); };
  const auto upper = pair(kSparse ? 1 : 0);
  const auto lower = pair(kSparse ? 5 : 2);
  auto packed = hn::Add(upper.packed, lower.packed);
  if constexpr (kSparse) {
    packed = hn::IfThenElse(stands_for_both(upper, lower), hn::Add(upper.packed, upper.packed), packed);
    packed = hn::IfThenElse(stands_for_both(lower, upper), hn::Add(lower.packed, lower.packed), packed);
  } else {
    packed = hn::Add(packed, hn::Add(pair(4).packed, pair(6).packed));
  }
  return hn::BitCast(d, packed);
}

/// Sums a vector at each of `places`, and halves two from `x` on. All is loaded before anything is stored, so
/// that each vector is loaded once.
template <bool kSparse, class Tag>
HWY_INLINE void sum_and_halve(Tag d, const CellRow& row, std::array<std::ptrdiff_t, 2> places,
                              std::ptrdiff_t x, CellSums* sums) {
  const auto left = sums_at<kSparse>(d, row, places[0]);
  const auto right = sums_at<kSparse>(d, row, places[1]);
  const auto halved = halved_at(d, row, x);
  hn::StoreU(left, d, reinterpret_cast<std::uint8_t*>(sums) + places[0]);
  hn::StoreU(right, d, reinterpret_cast<std::uint8_t*>(sums) + places[1]);
  if (row.halved == nullptr) return;
  HWY_UNROLL(4)
  for (std::ptrdiff_t line = 0; line < kCellSize / 2; ++line)
    hn::StoreU(halved[line], d, row.halved + line * (row.width / 2) + x / 2);
}

/// Asks for `count` pixels a little further along the rows, and for the memory that the next row of cells
/// writes. A processor follows few of so many streams by itself.
template <bool kSparse>
HWY_INLINE void fetch_ahead(const CellRow& row, std::ptrdiff_t x, std::ptrdiff_t count,
                            const CellSums* sums) {
  constexpr std::ptrdiff_t kAhead = 384;
  if (x % kCacheLine != 0) return;
  const std::ptrdiff_t to_next_row = kCellSize * row.stride - row.width;
  for (std::ptrdiff_t at = x; at < x + count; at += kCacheLine) {
    fetch(sums, row.width + at);
    // Coarser levels have just been written. The end of a row of cells leads to the start of the next.
    const std::ptrdiff_t ahead = at + kAhead + (at + kAhead < row.width ? 0 : to_next_row);
    for (int line = 0; line < kCellSize && kSparse; ++line) fetch(row.line(line), ahead);
  }
  for (std::ptrdiff_t line = kCellSize / 2; line < kCellSize; ++line)
    fetch(row.halved, line * (row.width / 2) + x / 2);
}

// The only pass over the pixels: for all levels of 1080p it reads 2.8 MB and writes 1 MB. Bound by memory,
// whose wait hides the arithmetic.
template <bool kSparse, class Tag>
HWY_INLINE void sum_row(Tag d, const CellRow row, CellSums* sums) {
  static_assert(sizeof(CellSums) == kCellSize);
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(d));
  const std::ptrdiff_t last = std::ptrdiff_t{row.cells()} * kCellSize - lanes;
  std::ptrdiff_t x = 0;
  for (; x + lanes <= last; x += 2 * lanes) {
    fetch_ahead<kSparse>(row, x, 2 * lanes, sums);
    sum_and_halve<kSparse>(d, row, {x, x + lanes}, x, sums);
  }
  // The last vectors overlap those before, so none reads too far.
  sum_and_halve<kSparse>(d, row, {std::min(x, last), last}, (row.width & ~1) - 2 * lanes, sums);
}

void sum_cells(const CellRow& row, CellSums* sums) {
  const auto fits = [&](auto d) HWY_ATTR {
    if (row.width < 2 * static_cast<int>(hn::Lanes(d))) return false;
    row.sparse ? sum_row<true>(d, row, sums) : sum_row<false>(d, row, sums);
    return true;
  };
  if (!fits(Bytes()) && !fits(hn::Full128<std::uint8_t>())) plain::sum_cells(row, sums);
}

// About 50 operations and two divisions for a vector of words, 44,000 cells at all levels of 1080p. Bound by
// arithmetic.
void weigh_cells(const CellSums* sums, int count, float noise, float floor, const Agreement& agreement,
                 Slant* slants) {
  const Words d;
  const Ints di;
  const Floats df;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const Agreement planes = agreement;
  const auto weight_of = [&](auto whole) HWY_ATTR {
    const auto energy = hn::ConvertTo(df, whole);
    const auto above_noise = hn::Sub(hn::Mul(energy, energy), hn::Set(df, noise * noise));
    const auto weight =
        hn::Div(hn::Mul(energy, hn::Set(df, kAgreementScale)),
                hn::Max(above_noise, hn::Mul(hn::Max(energy, hn::Set(df, 1)), hn::Set(df, floor))));
    // Adding 1.5 * 2^23 leaves the nearest whole number in the low bits.
    return hn::BitCast(di, hn::Add(weight, hn::Set(df, 12582912.0F)));
  };
  const auto diagonal = [&](auto sum) HWY_ATTR {
    return hn::MulHigh(hn::Add(sum, sum), hn::Set(d, CellSums::kHalfDiagonal));
  };
  const auto store = [&](auto values, std::int8_t* plane) HWY_ATTR {
    const hn::Rebind<std::int8_t, Words> narrow;
    const auto bounded = hn::Clamp(values, hn::Set(d, -kFullAgreement), hn::Set(d, kFullAgreement));
#if HWY_ARCH_X86 && HWY_MAX_BYTES > 32
    hn::StoreU(hn::Vec<decltype(narrow)>{_mm512_cvtepi16_epi8(bounded.raw)}, narrow, plane);
#else
    hn::StoreU(hn::DemoteTo(narrow, bounded), narrow, plane);
#endif
    return bounded;
  };
  for (int cell = 0; cell < count; cell += lanes) {
    const auto load = [&](int part) HWY_ATTR {
      return hn::BitCast(
          di, hn::LoadU(Bytes(), reinterpret_cast<const std::uint8_t*>(sums + cell + part * lanes / 4)));
    };
    // Between frames these may have left the caches.
    constexpr std::ptrdiff_t kAhead = 512;
    for (int line = 0; line < lanes; line += kCacheLine / sizeof(CellSums))
      fetch(sums + cell + line, kAhead * sizeof(CellSums));
    fetch(slants + cell, kAhead * sizeof(Slant));
    for (const std::int8_t* plane : planes) fetch(plane + cell, kAhead);
    const auto straight = [&](int part) HWY_ATTR {
      return hn::BitCast(d, hn::ConcatEven(di, load(part + 1), load(part)));
    };
    const auto slanted = [&](int part) HWY_ATTR {
      return hn::BitCast(d, hn::ConcatOdd(di, load(part + 1), load(part)));
    };
    const auto right = hn::ConcatEven(d, straight(2), straight(0));
    const auto down = hn::ConcatOdd(d, straight(2), straight(0));
    const auto falling = hn::ConcatEven(d, slanted(2), slanted(0));
    const auto rising = hn::ConcatOdd(d, slanted(2), slanted(0));
    const auto energies = hn::BitCast(di, hn::Add(hn::Add(right, down), diagonal(hn::Add(falling, rising))));
    const auto weight =
        hn::OddEven(hn::BitCast(d, hn::ShiftLeft<16>(weight_of(hn::ShiftRight<16>(energies)))),
                    hn::BitCast(d, weight_of(hn::And(energies, hn::Set(di, 0xFFFF)))));
    const auto cosine = hn::MulFixedPoint15(hn::Sub(right, down), weight);
    const auto sine = hn::MulFixedPoint15(diagonal(hn::Sub(falling, rising)), weight);
    hn::StoreU(hn::Add(store(cosine, planes[0] + cell), hn::ShiftLeft<8>(store(sine, planes[2] + cell))), d,
               slants + cell);
    store(hn::Add(cosine, sine), planes[1] + cell);
    store(hn::Sub(sine, cosine), planes[3] + cell);
  }
}

// 56 unaligned loads for a vector of cells, in stretches that fit the first cache. Bound by those loads.
void score_runs(const Agreement& agreement, const RunOffsets& offsets, const LeastScores& least, int count,
                std::uint8_t* runs) {
  constexpr int kStretch = 2048;
  const SignedBytes d;
  const Bytes du;
  const int lanes = static_cast<int>(hn::Lanes(d));
  for (int first = 0; first < count; first += kStretch) {
    // Direction by direction, so that the run's offsets stay in registers.
    for (int direction = 0; direction < kDirections; ++direction) {
      const std::int8_t* const middle = agreement[direction % agreement.size()];
      const std::array<std::ptrdiff_t, kRunLength> run_offsets = offsets[direction];
      const auto flip = hn::Set(d, direction >= kDirections / 2 ? -1 : 0);
      const auto too_low = hn::Set(d, static_cast<std::int8_t>(least[direction] - 1));
      const auto tag = hn::Set(du, static_cast<std::uint8_t>(direction));
      for (int cell = first, end = std::min(count, first + kStretch); cell < end; cell += lanes) {
        if (direction == 1) fetch(runs + cell, kStretch);
        auto sum = flip;
        for (const std::ptrdiff_t offset : run_offsets)
          sum = hn::Add(sum, hn::LoadU(d, middle + cell + offset));
        sum = hn::Xor(sum, flip);
        const auto score = hn::BitCast(du, hn::And(sum, hn::Set(d, 0x7C)));
        const auto run =
            hn::IfThenElseZero(hn::RebindMask(du, hn::Gt(sum, too_low)), hn::Add(hn::Add(score, score), tag));
        hn::StoreU(direction == 0 ? run : hn::Max(run, hn::LoadU(du, runs + cell)), du, runs + cell);
      }
    }
  }
}

/// A bit for each cell of a block.
HWY_INLINE std::uint64_t peaks_in(const std::uint8_t* runs, int stride) {
  const Bytes d;
  std::uint64_t peaks = 0;
  for (int lane = 0; lane < kCellBlock; lane += static_cast<int>(hn::Lanes(d))) {
    const auto score = [&](int offset)
                           HWY_ATTR { return hn::Or(hn::LoadU(d, runs + lane + offset), hn::Set(d, 7)); };
    const auto is_peak = hn::AndNot(hn::Gt(hn::Max(score(1), score(stride)), score(0)),
                                    hn::Gt(score(0), hn::Max(score(-1), score(-stride))));
    std::uint64_t bits = 0;
    hn::StoreMaskBits(d, is_peak, reinterpret_cast<std::uint8_t*>(&bits));
    peaks |= bits << lane;
  }
  return peaks;
}

// Five loads for a vector of cells. Which blocks have peaks cannot be foretold, so those are first listed
// without a branch.
int find_peaks(const std::uint8_t* runs, int count, int stride, std::int32_t* cells) {
  constexpr int kBlocks = 256;
  std::array<std::uint64_t, kBlocks> masks;
  std::array<int, kBlocks> firsts;
  int found = 0;
  for (int block = 0; block < count;) {
    int listed = 0;
    for (const int end = std::min(count, block + kBlocks * kCellBlock); block < end; block += kCellBlock) {
      masks[listed] = peaks_in(runs + block, stride);
      firsts[listed] = block;
      listed += masks[listed] != 0 ? 1 : 0;
    }
    for (int index = 0; index < listed; ++index) {
      // Six at a time, whether they are there or not.
      for (std::uint64_t peaks = masks[index]; peaks != 0;) {
        const int there = std::min(6, std::popcount(peaks));
        HWY_UNROLL(6)
        for (int i = 0; i < 6; ++i, peaks &= peaks - 1)
          cells[found + i] = firsts[index] + std::countr_zero(peaks);
        found += there;
      }
    }
  }
  return found;
}

#else
using plain::find_peaks, plain::sum_cells, plain::weigh_cells, plain::score_runs;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::sum_cells(const CellRow& row, CellSums* sums) {
  for (std::ptrdiff_t pair = 0; pair < kCellSize / 2 && row.halved != nullptr; ++pair)
    halve_rows(row.line(2 * pair), row.line(2 * pair + 1), row.width / 2,
               row.halved + pair * (row.width / 2));
  for (int cell = 0; cell < row.cells(); ++cell) {
    std::array<CellSums, kCellSize / 2> parts{};
    for (std::ptrdiff_t pair = 0; pair < (row.sparse ? 2 : 4); ++pair) {
      const std::uint8_t* upper = row.line(row.sparse ? 4 * pair + 1 : 2 * pair);
      const std::uint8_t* lower = row.line(row.sparse ? 4 * pair + 2 : 2 * pair + 1);
      for (int x = cell * kCellSize; x < (cell + 1) * kCellSize; ++x) {
        parts[pair].right += std::abs(upper[x] - upper[x + 1]);
        parts[pair].down += std::abs(upper[x] - lower[x]);
        parts[pair].falling += std::abs(upper[x] - lower[x + 1]);
        parts[pair].rising += std::abs(lower[x] - upper[x + 1]);
      }
    }
    for (const int pair : {0, 1}) {
      CellSums& edge = parts[1 - pair];
      if (row.sparse && parts[pair].right > std::max(8 * parts[pair].down, kLeastSlimSum) &&
          edge.down > edge.right)
        edge = parts[pair];
    }
    CellSums sum{};
    for (const CellSums& part : parts) {
      for (const auto way : {&CellSums::right, &CellSums::down, &CellSums::falling, &CellSums::rising})
        sum.*way += part.*way;
    }
    sums[cell] = sum;
  }
}

void plain::weigh_cells(const CellSums* sums, int count, float noise, float floor, const Agreement& agreement,
                        Slant* slants) {
  const auto bounded = [](int value) {
    return static_cast<std::int8_t>(std::clamp(value, -kFullAgreement, kFullAgreement));
  };
  for (int cell = 0; cell < count; ++cell) {
    const CellSums& sum = sums[cell];
    const auto energy = static_cast<float>(sum.energy());
    const auto weight = static_cast<int>(
        std::lrint(energy * kAgreementScale /
                   std::max(energy * energy - noise * noise, std::max(energy, 1.0F) * floor)));
    const auto weighed = [&](int difference) { return (difference * weight + (1 << 14)) >> 15; };
    // Of twice the gradient's angle. For bars their magnitudes, not their squares, add up to one.
    const int cosine = weighed(sum.right - sum.down);
    const int sine = weighed(2 * (sum.falling - sum.rising) * CellSums::kHalfDiagonal >> 16);
    agreement[0][cell] = bounded(cosine);
    agreement[1][cell] = bounded(cosine + sine);
    agreement[2][cell] = bounded(sine);
    agreement[3][cell] = bounded(sine - cosine);
    slants[cell] = static_cast<Slant>(bounded(cosine) + 256 * bounded(sine));
  }
}

void plain::score_runs(const Agreement& agreement, const RunOffsets& offsets, const LeastScores& least,
                       int count, std::uint8_t* runs) {
  for (int cell = 0; cell < count; ++cell) {
    int best = 0;
    for (int direction = 0; direction < kDirections; ++direction) {
      int sum = 0;
      for (const std::ptrdiff_t offset : offsets[direction])
        sum += agreement[direction % agreement.size()][cell + offset];
      if (direction >= kDirections / 2) sum = -sum;
      if (sum >= least[direction]) best = std::max(best, sum / 4 * 8 + direction);
    }
    runs[cell] = static_cast<std::uint8_t>(best);
  }
}

int plain::find_peaks(const std::uint8_t* runs, int count, int stride, std::int32_t* cells) {
  int found = 0;
  for (int cell = 0; cell < count; ++cell) {
    const auto score = [&](int offset) { return score_of(runs[cell + offset]); };
    if (score(0) > std::max(score(-1), score(-stride)) && score(0) >= std::max(score(1), score(stride)))
      cells[found++] = cell;
  }
  return found;
}

SCAN39_DEFINE_KERNEL(find_peaks);
SCAN39_DEFINE_KERNEL(sum_cells);
SCAN39_DEFINE_KERNEL(weigh_cells);
SCAN39_DEFINE_KERNEL(score_runs);

}  // namespace scan39::detail
#endif
