#include "locate/cell_kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "locate/cell_kernels.cpp"

#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

using Bytes = hn::CappedTag<std::uint8_t, kCellBlock>;
using SignedBytes = hn::RebindToSigned<Bytes>;
using Longs = hn::Repartition<std::uint64_t, Bytes>;
using Floats = hn::Repartition<float, Bytes>;
using Ints = hn::RebindToSigned<Floats>;

HWY_INLINE hn::Vec<Longs> differences(hn::Vec<Bytes> a, hn::Vec<Bytes> b) {
#if HWY_ARCH_X86 && HWY_MAX_BYTES > 16
  // One instruction in place of four, which Highway offers only after the version that Debian 12 has.
  return hn::Vec<Longs>{_mm256_sad_epu8(a.raw, b.raw)};
#else
  return hn::SumsOf8(hn::Or(hn::SaturatedSub(a, b), hn::SaturatedSub(b, a)));
#endif
}

struct PairSums {
  hn::Vec<Longs> right;
  hn::Vec<Longs> down;
  /// All four, as CellSums has them.
  hn::Vec<Longs> packed;
};

HWY_INLINE PairSums sum_pair(const std::uint8_t* upper, const std::uint8_t* lower) {
  const Bytes d;
  const auto here = hn::LoadU(d, upper);
  const auto beside = hn::LoadU(d, upper + 1);
  const auto below = hn::LoadU(d, lower);
  const auto right = differences(here, beside);
  const auto down = differences(here, below);
  const auto slanted = hn::Or(hn::ShiftLeft<32>(differences(here, hn::LoadU(d, lower + 1))),
                              hn::ShiftLeft<48>(differences(below, beside)));
  return {right, down, hn::Or(hn::Or(right, hn::ShiftLeft<16>(down)), slanted)};
}

HWY_INLINE hn::Mask<Longs> stands_for_both(const PairSums& bars, const PairSums& edge) {
  const hn::RebindToSigned<Longs> d;
  // Each difference is negative where its condition holds.
  const auto all = hn::And(hn::And(hn::Sub(hn::ShiftLeft<3>(bars.down), bars.right),
                                   hn::Sub(hn::Set(Longs(), kLeastSlimSum), bars.right)),
                           hn::Sub(edge.right, edge.down));
  return hn::RebindMask(Longs(), hn::Lt(hn::BitCast(d, all), hn::Zero(d)));
}

// Reads 1 MB of a 1080p frame, which halve_rows() has just brought into the cache, and writes 0.26 MB. Bound
// by the one port that sums differences.
template <int kPairs>
HWY_INLINE void sum_pairs(const std::uint8_t* const* rows, int count, CellSums* sums) {
  const Bytes d;
  const int lanes = static_cast<int>(hn::Lanes(Longs()));
  std::array<const std::uint8_t*, std::size_t{2} * kPairs> row{};
  std::copy_n(rows, row.size(), row.begin());
  for (int next = 0; next < count; next += lanes) {
    const std::ptrdiff_t cell = std::min(next, count - lanes);
    const PairSums upper = sum_pair(row[0] + cell * kCellSize, row[1] + cell * kCellSize);
    const PairSums lower = sum_pair(row[2] + cell * kCellSize, row[3] + cell * kCellSize);
    auto packed = hn::Add(upper.packed, lower.packed);
    if constexpr (kPairs == 2) {
      packed = hn::IfThenElse(stands_for_both(upper, lower), hn::Add(upper.packed, upper.packed), packed);
      packed = hn::IfThenElse(stands_for_both(lower, upper), hn::Add(lower.packed, lower.packed), packed);
    }
    for (std::size_t more = 4; more < row.size(); more += 2)
      packed =
          hn::Add(packed, sum_pair(row[more] + cell * kCellSize, row[more + 1] + cell * kCellSize).packed);
    hn::StoreU(hn::BitCast(d, packed), d, reinterpret_cast<std::uint8_t*>(sums + cell));
  }
}

void sum_cells(const std::uint8_t* const* rows, int pairs, int count, CellSums* sums) {
  const bool fills_a_vector = count >= static_cast<int>(hn::Lanes(Longs()));
  if (fills_a_vector && pairs == 2) return sum_pairs<2>(rows, count, sums);
  if (fills_a_vector && pairs == 4) return sum_pairs<4>(rows, count, sums);
  return plain::sum_cells(rows, pairs, count, sums);
}

// About 50 operations and a division for eight cells, 43,000 cells at all levels of 1080p. Bound by
// arithmetic.
void weigh_cells(const CellSums* sums, int count, float noise, float floor, const Agreement& agreement) {
  const Floats d;
  const Ints di;
  const hn::Repartition<std::int16_t, Floats> dw;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const Agreement planes = agreement;
  const auto diagonal = hn::Set(d, CellSums::kDiagonal);

  const auto load = [&](int cell) HWY_ATTR {
    return hn::BitCast(di, hn::LoadU(Bytes(), reinterpret_cast<const std::uint8_t*>(sums + cell)));
  };
  const auto low = [&](auto pair) HWY_ATTR { return hn::ConvertTo(d, hn::And(pair, hn::Set(di, 0xFFFF))); };
  const auto high = [&](auto pair) HWY_ATTR { return hn::ConvertTo(d, hn::ShiftRight<16>(pair)); };
  // The cosines of a vector of cells in the low halves of its lanes, and the sines in the high ones.
  const auto weigh = [&](int cell) HWY_ATTR {
    const auto straight = hn::ConcatEven(di, load(cell + lanes / 2), load(cell));
    const auto slanted = hn::ConcatOdd(di, load(cell + lanes / 2), load(cell));
    const auto energy = hn::Add(hn::Add(low(straight), high(straight)),
                                hn::Mul(diagonal, hn::Add(low(slanted), high(slanted))));
    const auto above_noise = hn::Sub(hn::Mul(energy, energy), hn::Set(d, noise * noise));
    const auto weight =
        hn::Div(hn::Mul(energy, hn::Set(d, kFullAgreement / CellSums::kBarShare)),
                hn::Max(above_noise, hn::Mul(hn::Max(energy, hn::Set(d, 1)), hn::Set(d, floor))));
    // Adding 1.5 * 2^23 leaves the nearest whole number in the low bits.
    const auto rounded = [&](auto value)
                             HWY_ATTR { return hn::BitCast(di, hn::Add(value, hn::Set(d, 12582912.0F))); };
    const auto cosine = rounded(hn::Mul(hn::Sub(low(straight), high(straight)), weight));
    const auto sine = rounded(hn::Mul(hn::Mul(hn::Sub(low(slanted), high(slanted)), diagonal), weight));
    return hn::OddEven(hn::BitCast(dw, hn::ShiftLeft<16>(sine)), hn::BitCast(dw, cosine));
  };
  const auto store = [&](auto values, std::int8_t* plane) HWY_ATTR {
    const hn::Rebind<std::int8_t, decltype(dw)> d8;
    hn::StoreU(hn::DemoteTo(d8, hn::Clamp(values, hn::Set(dw, -kFullAgreement), hn::Set(dw, kFullAgreement))),
               d8, plane);
  };
  for (int cell = 0; cell < count; cell += 2 * lanes) {
    const auto first = weigh(cell);
    const auto second = weigh(cell + lanes);
    const auto cosine = hn::ConcatEven(dw, second, first);
    const auto sine = hn::ConcatOdd(dw, second, first);
    store(cosine, planes[0] + cell);
    store(hn::Add(cosine, sine), planes[1] + cell);
    store(sine, planes[2] + cell);
    store(hn::Sub(sine, cosine), planes[3] + cell);
  }
}

// 56 unaligned loads for a vector of cells, from planes that fit the second cache. Bound by those loads.
bool score_runs(const Agreement& agreement, const RunOffsets& offsets, const LeastScores& least, int count,
                std::uint8_t* runs) {
  const SignedBytes d;
  const Bytes du;
  const int lanes = static_cast<int>(hn::Lanes(d));
  auto any = hn::Zero(du);
  // Direction by direction, so that the run's offsets stay in registers.
  for (int direction = 0; direction < kDirections; ++direction) {
    const std::int8_t* const middle = agreement[direction % agreement.size()];
    const std::array<std::ptrdiff_t, kRunLength> run_offsets = offsets[direction];
    const auto flip = hn::Set(d, direction >= kDirections / 2 ? -1 : 0);
    const auto too_low = hn::Set(d, static_cast<std::int8_t>(least[direction] - 1));
    const auto tag = hn::Set(du, static_cast<std::uint8_t>(direction));
    for (int cell = 0; cell < count; cell += lanes) {
      auto sum = flip;
      for (const std::ptrdiff_t offset : run_offsets)
        sum = hn::Add(sum, hn::LoadU(d, middle + cell + offset));
      sum = hn::Xor(sum, flip);
      const auto score = hn::BitCast(du, hn::And(sum, hn::Set(d, 0x7C)));
      const auto run =
          hn::IfThenElseZero(hn::RebindMask(du, hn::Gt(sum, too_low)), hn::Add(hn::Add(score, score), tag));
      hn::StoreU(direction == 0 ? run : hn::Max(run, hn::LoadU(du, runs + cell)), du, runs + cell);
      any = hn::Or(any, run);
    }
  }
  const int whole = count / lanes * lanes;
  if (whole < count)
    hn::StoreU(hn::IfThenElseZero(hn::FirstN(du, count - whole), hn::LoadU(du, runs + whole)), du,
               runs + whole);
  return !hn::AllTrue(du, hn::Eq(any, hn::Zero(du)));
}

int find_peaks(const std::uint8_t* runs, int count, std::uint16_t* columns) {
  const Bytes d;
  int found = 0;
  for (int cell = 0; cell < count; cell += static_cast<int>(hn::Lanes(d))) {
    const auto score = [&](int offset)
                           HWY_ATTR { return hn::Or(hn::LoadU(d, runs + cell + offset), hn::Set(d, 7)); };
    const auto is_peak = hn::AndNot(hn::Gt(score(1), score(0)), hn::Gt(score(0), score(-1)));
    std::uint64_t bits = 0;
    hn::StoreMaskBits(d, is_peak, reinterpret_cast<std::uint8_t*>(&bits));
    for (; bits != 0; bits &= bits - 1)
      columns[found++] = static_cast<std::uint16_t>(cell + std::countr_zero(bits));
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

void plain::sum_cells(const std::uint8_t* const* rows, int pairs, int count, CellSums* sums) {
  for (int cell = 0; cell < count; ++cell) {
    std::array<CellSums, kCellSize / 2> parts{};
    for (std::ptrdiff_t pair = 0; pair < pairs; ++pair) {
      const std::uint8_t* upper = rows[2 * pair];
      const std::uint8_t* lower = rows[2 * pair + 1];
      for (int x = cell * kCellSize; x < (cell + 1) * kCellSize; ++x) {
        parts[pair].right += std::abs(upper[x] - upper[x + 1]);
        parts[pair].down += std::abs(upper[x] - lower[x]);
        parts[pair].falling += std::abs(upper[x] - lower[x + 1]);
        parts[pair].rising += std::abs(lower[x] - upper[x + 1]);
      }
    }
    for (const int pair : {0, 1}) {
      CellSums& edge = parts[1 - pair];
      if (pairs == 2 && parts[pair].right > std::max(8 * parts[pair].down, kLeastSlimSum) &&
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

void plain::weigh_cells(const CellSums* sums, int count, float noise, float floor,
                        const Agreement& agreement) {
  const auto bounded = [](long value) {
    return static_cast<std::int8_t>(std::clamp<long>(value, -kFullAgreement, kFullAgreement));
  };
  for (int cell = 0; cell < count; ++cell) {
    const CellSums& sum = sums[cell];
    const float energy = sum.energy();
    const float weight = energy * (kFullAgreement / CellSums::kBarShare) /
                         std::max(energy * energy - noise * noise, std::max(energy, 1.0F) * floor);
    // Of twice the gradient's angle. For bars their magnitudes, not their squares, add up to one.
    const long cosine = std::lrint(static_cast<float>(sum.right - sum.down) * weight);
    const long sine = std::lrint(static_cast<float>(sum.falling - sum.rising) * CellSums::kDiagonal * weight);
    agreement[0][cell] = bounded(cosine);
    agreement[1][cell] = bounded(cosine + sine);
    agreement[2][cell] = bounded(sine);
    agreement[3][cell] = bounded(sine - cosine);
  }
}

bool plain::score_runs(const Agreement& agreement, const RunOffsets& offsets, const LeastScores& least,
                       int count, std::uint8_t* runs) {
  bool any = false;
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
    any |= best != 0;
  }
  return any;
}

int plain::find_peaks(const std::uint8_t* runs, int count, std::uint16_t* columns) {
  int found = 0;
  for (int cell = 0; cell < count; ++cell) {
    if (score_of(runs[cell]) > score_of(runs[cell - 1]) && score_of(runs[cell]) >= score_of(runs[cell + 1])) {
      columns[found++] = static_cast<std::uint16_t>(cell);
    }
  }
  return found;
}

SCAN39_DEFINE_KERNEL(find_peaks);
SCAN39_DEFINE_KERNEL(sum_cells);
SCAN39_DEFINE_KERNEL(weigh_cells);
SCAN39_DEFINE_KERNEL(score_runs);

}  // namespace scan39::detail
#endif
