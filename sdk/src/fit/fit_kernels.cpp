#include "fit/fit_kernels.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fit/fit_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kMaxLanes>;
using Ints = hn::RebindToSigned<Floats>;
using FloatVector = hn::Vec<Floats>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Floats()));

HWY_INLINE FloatVector all(float value) { return hn::Set(Floats(), value); }

HWY_INLINE FloatVector counting_from(int first) {
  return hn::Add(hn::LoadU(Floats(), kLaneNumbers.data()), all(static_cast<float>(first)));
}

// For steps so short that two vectors of the source hold all neighbours of one vector of values. Bound by the
// four shuffles that pick them.
HWY_INLINE void resample_nearby(const float* source, int size, float start, float step, int count,
                                float* values) {
  const Floats d;
  const float lowest = start + std::min(0.0F, step * (kLanes - 1));
  const auto last_base = static_cast<float>(size - 2 * kLanes - 1);
  for (int i = 0; i < count; i += kLanes) {
    // The constants come first, so that NaN gives a place inside the source.
    const auto base =
        static_cast<int>(std::min(last_base, std::max(0.0F, lowest + static_cast<float>(i) * step)));
    const auto exact = hn::MulAdd(counting_from(i), all(step), all(start));
    const auto place =
        hn::Min(hn::Max(hn::Sub(exact, all(static_cast<float>(base))), all(0)), all(2 * kLanes));
    const auto left = hn::Min(hn::ConvertTo(Ints(), place), hn::Set(Ints(), 2 * kLanes - 1));
    const auto lane = hn::IndicesFromVec(d, hn::And(left, hn::Set(Ints(), kLanes - 1)));
    const auto in_first = hn::Lt(place, all(kLanes));
    const auto pick = [&](const float* from) HWY_ATTR {
      return hn::IfThenElse(in_first, hn::TableLookupLanes(hn::LoadU(d, from), lane),
                            hn::TableLookupLanes(hn::LoadU(d, from + kLanes), lane));
    };
    const auto low = pick(source + base);
    const auto share = hn::Sub(place, hn::ConvertTo(d, left));
    hn::StoreU(hn::MulAdd(share, hn::Sub(pick(source + base + 1), low), low), d, values + i);
  }
}

// Bound by loads. Fetching each pair of neighbours at once is quicker than two gather instructions.
void resample(const float* source, int size, float start, float step, int count, float* values) {
  if (size > 2 * kLanes && std::abs(step) * (kLanes - 1) < 2 * kLanes - 1)
    return resample_nearby(source, size, start, step, count, values);
  const Floats d;
  constexpr int kBatch = 64;
  std::array<std::int32_t, kBatch> lefts;
  std::array<float, kBatch> shares;
  std::array<float, std::size_t{2} * kBatch> pairs;
  for (int first = 0; first < count; first += kBatch, values += kBatch) {
    const int batch = std::min(kBatch, count - first);
    for (int i = 0; i < batch; i += kLanes) {
      const auto exact = hn::MulAdd(counting_from(first + i), all(step), all(start));
      const auto place = hn::Min(hn::Max(exact, all(0)), all(static_cast<float>(size - 1)));
      const auto left = hn::Min(hn::ConvertTo(Ints(), place), hn::Set(Ints(), size - 2));
      hn::StoreU(left, Ints(), lefts.data() + i);
      hn::StoreU(hn::Sub(place, hn::ConvertTo(d, left)), d, shares.data() + i);
    }
    for (std::ptrdiff_t block = 0; block < batch; block += kLanes) {
      for (std::ptrdiff_t i = block; i < block + kLanes; ++i)
        std::memcpy(&pairs[2 * i], source + lefts[i], 2 * sizeof(float));
    }
    for (std::ptrdiff_t i = 0; i < batch; i += kLanes) {
      const auto low = hn::LoadU(d, &pairs[2 * i]);
      const auto high = hn::LoadU(d, &pairs[2 * i + kLanes]);
      const auto left = hn::ConcatEven(d, high, low);
      const auto rise = hn::Sub(hn::ConcatOdd(d, high, low), left);
      hn::StoreU(hn::MulAdd(hn::LoadU(d, &shares[i]), rise, left), d, values + i);
    }
  }
}

HWY_INLINE FloatVector even_ramp(FloatVector z) {
  const auto square = hn::Mul(z, z);
  auto sum = all(kBellIntegral[4]);
  for (int i = 3; i >= 0; --i) sum = hn::MulAdd(sum, square, all(kBellIntegral[i]));
  return hn::IfThenElse(hn::Lt(square, all(1)), sum, hn::Mul(hn::Abs(z), all(0.5F)));
}

// About 30 operations for each vector that an edge reaches, which bounds it. A sharp edge reaches one or two
// of a window's five, and the rest are flat.
void draw_steps(const float* edges, int count, Spread spread, Window* steps) {
  const Floats d;
  const auto scale = all(1 / spread.radius);
  const auto half = all(spread.smear / spread.radius / 2);
  const auto slope = all(spread.radius / spread.smear);
  const float reach = std::min(float{kWindow}, spread.radius + spread.smear / 2);
  const int sloping = std::min(kWindow, static_cast<int>(2 * reach) / kLanes * kLanes + kLanes);
  for (int edge = 0; edge < count; ++edge) {
    float* const step = steps[edge].data();
    const auto place = all(edges[edge]);
    for (int i = 0; i < kWindow; i += kLanes)
      hn::StoreU(hn::IfThenElseZero(hn::Gt(counting_from(i), place), all(1)), d, step + i);
    // The constants come first, so that NaN gives a place inside the window.
    const int first = static_cast<int>(
        std::min(static_cast<float>(kWindow - sloping), std::max(0.0F, edges[edge] - reach + 1)));
    for (int i = first; i < first + sloping; i += kLanes) {
      const auto z = hn::Mul(hn::Sub(counting_from(i), place), scale);
      const auto rise = hn::Sub(even_ramp(hn::Add(z, half)), even_ramp(hn::Sub(z, half)));
      hn::StoreU(hn::MulAdd(rise, slope, all(0.5F)), d, step + i);
    }
  }
}

void draw_characters(const Window* steps, const EdgeChoice* choices, int count, const Window& ground,
                     float tone, Window* drawn) {
  const Floats d;
  for (int character = 0; character < count; ++character) {
    const EdgeChoice choice = choices[character];
    for (int i = 0; i < kWindow; i += kLanes) {
      auto ink = hn::LoadU(d, ground.data() + i);
      for (int edge = 0; edge < kEdges; edge += 2) {
        ink = hn::Add(ink, hn::Sub(hn::LoadU(d, steps[choice[edge]].data() + i),
                                   hn::LoadU(d, steps[choice[edge + 1]].data() + i)));
      }
      hn::StoreU(hn::MulAdd(hn::Mul(all(tone), ink), hn::Sub(all(1), ink), ink), d,
                 drawn[character].data() + i);
    }
  }
}

/// The best product so far in each lane, with its template's number in the lowest bits.
struct Leader {
  static constexpr int kIndexMask = 63;
  FloatVector tagged;

  HWY_INLINE void consider(FloatVector products, hn::Vec<Ints> numbers) {
    const auto cleared = hn::AndNot(hn::Set(Ints(), kIndexMask), hn::BitCast(Ints(), products));
    tagged = hn::Max(tagged, hn::BitCast(Floats(), hn::Or(cleared, numbers)));
  }
  [[nodiscard]] HWY_INLINE BestMatch best() const {
    const auto top = hn::MaxOfLanes(Floats(), tagged);
    return {hn::GetLane(top), hn::GetLane(hn::BitCast(Ints(), top)) & kIndexMask};
  }
};

// 40 products for each window and template, about 2,000 for a place. Bound by the multipliers.
void find_best_matches(const float* samples, int windows, const float* bank, int templates,
                       BestMatch* matches) {
  const Floats d;
  // Four windows by two vectors of templates keep eight sums in flight.
  constexpr int kTogether = 4;
  if (windows < kTogether) return plain::find_best_matches(samples, windows, bank, templates, matches);
  for (int next = 0; next < windows; next += kTogether) {
    const int window = std::min(next, windows - kTogether);
    std::array<Leader, kTogether> leaders;
    for (Leader& leader : leaders) leader.tagged = all(std::numeric_limits<float>::lowest());
    for (int first = 0; first < templates; first += 2 * kLanes) {
      std::array<std::array<FloatVector, 2>, kTogether> sums;
      for (auto& pair : sums) pair = {all(0), all(0)};
      const float* row = bank + first;
      for (int i = 0; i < kWindow; ++i, row += templates) {
        const auto low = hn::LoadU(d, row);
        const auto high = hn::LoadU(d, row + kLanes);
        for (int w = 0; w < kTogether; ++w) {
          sums[w][0] = hn::MulAdd(all(samples[window + w + i]), low, sums[w][0]);
          sums[w][1] = hn::MulAdd(all(samples[window + w + i]), high, sums[w][1]);
        }
      }
      for (int w = 0; w < kTogether; ++w) {
        leaders[w].consider(sums[w][0], hn::ConvertTo(Ints(), counting_from(first)));
        leaders[w].consider(sums[w][1], hn::ConvertTo(Ints(), counting_from(first + kLanes)));
      }
    }
    for (int w = 0; w < kTogether; ++w) matches[window + w] = leaders[w].best();
  }
}

#else
using plain::resample, plain::draw_steps, plain::draw_characters, plain::find_best_matches;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::resample(const float* source, int size, float start, float step, int count, float* values) {
  for (int i = 0; i < count; ++i) {
    const float place =
        std::min(static_cast<float>(size - 1), std::max(0.0F, start + static_cast<float>(i) * step));
    const int left = std::min(static_cast<int>(place), size - 2);
    values[i] = source[left] + (place - static_cast<float>(left)) * (source[left + 1] - source[left]);
  }
}

void plain::draw_steps(const float* edges, int count, Spread spread, Window* steps) {
  const auto even_ramp = [](float z) {
    const float square = z * z;
    if (square >= 1) return std::abs(z) / 2;
    return kBellIntegral[0] +
           square * (kBellIntegral[1] +
                     square * (kBellIntegral[2] + square * (kBellIntegral[3] + square * kBellIntegral[4])));
  };
  const float half = spread.smear / spread.radius / 2;
  for (int edge = 0; edge < count; ++edge) {
    for (int i = 0; i < kWindow; ++i) {
      const float z = (static_cast<float>(i) - edges[edge]) / spread.radius;
      steps[edge][i] = 0.5F + (even_ramp(z + half) - even_ramp(z - half)) / (2 * half);
    }
  }
}

void plain::draw_characters(const Window* steps, const EdgeChoice* choices, int count, const Window& ground,
                            float tone, Window* drawn) {
  for (int character = 0; character < count; ++character) {
    const EdgeChoice& choice = choices[character];
    for (int i = 0; i < kWindow; ++i) {
      float ink = ground[i];
      for (int edge = 0; edge < kEdges; edge += 2) ink += steps[choice[edge]][i] - steps[choice[edge + 1]][i];
      drawn[character][i] = ink + tone * ink * (1 - ink);
    }
  }
}

void plain::find_best_matches(const float* samples, int windows, const float* bank, int templates,
                              BestMatch* matches) {
  for (int window = 0; window < windows; ++window) {
    matches[window] = {std::numeric_limits<float>::lowest(), 0};
    for (int index = 0; index < templates; ++index) {
      float product = 0;
      for (int i = 0; i < kWindow; ++i) product += samples[window + i] * bank[i * templates + index];
      if (product > matches[window].product) matches[window] = {product, index};
    }
  }
}

SCAN39_DEFINE_KERNEL(resample);
SCAN39_DEFINE_KERNEL(draw_steps);
SCAN39_DEFINE_KERNEL(draw_characters);
SCAN39_DEFINE_KERNEL(find_best_matches);

}  // namespace scan39::detail
#endif
