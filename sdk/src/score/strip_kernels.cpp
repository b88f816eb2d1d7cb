#include "score/strip_kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "score/strip_kernels.cpp"
#include <hwy/foreach_target.h>

#include "support/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

// These take a few loads and multiplications for a vector of columns, from the first cache, and are bound by
// the loads.
void shift_band(const float* band, const float* shifts, int blocks, float* shifted) {
  for (int block = 0; block < blocks; ++block, band += kShiftBlock, shifted += kShiftBlock) {
    const float slope = (shifts[block + 1] - shifts[block]) * (1.0F / kShiftBlock);
    HWY_UNROLL(6)
    for (int i = 0; i < kShiftBlock; i += kLanes) {
      const int whole = whole_shift(shifts[block], slope, i);
      const FloatVector left = load(band + i + whole);
      const FloatVector share =
          hn::MulAdd(counting_from(i), all(slope), all(shifts[block] - static_cast<float>(whole)));
      store(hn::MulAdd(share, hn::Sub(load(band + i + whole + 1), left), left), shifted + i);
    }
  }
}

void compare_slopes(const float* band, const float* shared_slopes, int blocks, SlopeLikeness* likeness) {
  for (int block = 0; block < blocks; ++block, band += kShiftBlock, shared_slopes += kShiftBlock) {
    std::array sums = {all(0.0F), all(0.0F), all(0.0F), all(0.0F)};
    HWY_UNROLL(6)
    for (int i = 0; i < kShiftBlock; i += kLanes) {
      const FloatVector slope = hn::Sub(load(band + i + kSlopeReach), load(band + i - kSlopeReach));
      const float* shared = shared_slopes + i;
      sums[0] = hn::MulAdd(slope, load(shared), sums[0]);
      sums[1] = hn::MulAdd(slope, hn::Sub(load(shared - kSlopeReach), load(shared + kSlopeReach)), sums[1]);
      sums[2] = hn::MulAdd(slope, slope, sums[2]);
      sums[3] = hn::MulAdd(load(shared), load(shared), sums[3]);
    }
    store_sums(sums, reinterpret_cast<float*>(likeness + block));
  }
}

void measure_distances(Rows bands, const float* mean, int blocks, float* distances) {
  for (int band = 0; band < bands.count; ++band) {
    for (std::ptrdiff_t block = 0; block < blocks;
         block += 3, distances += 3, bands.data += 3 * kWeightBlock) {
      std::array sums = {all(0.0F), all(0.0F), all(0.0F), all(0.0F)};
      HWY_UNROLL(12)
      for (int i = 0; i < 3 * kWeightBlock; i += kLanes) {
        const FloatVector off = hn::Sub(load(bands.data + i), load(mean + block * kWeightBlock + i));
        sums[i / kWeightBlock] = hn::MulAdd(off, off, sums[i / kWeightBlock]);
      }
      store_sums(sums, distances);
    }
  }
}

void mix_bands(Rows bands, const float* weights, int blocks, float* mean) {
  constexpr int kVectors = kWeightBlock / kLanes;
  for (std::ptrdiff_t block = 0; block + 1 < blocks; ++block) {
    const std::ptrdiff_t first = block * kWeightBlock + kWeightBlock / 2;
    std::array<FloatVector, kVectors> by_this;
    by_this.fill(all(0.0F));
    std::array<FloatVector, kVectors> by_next = by_this;
    for (std::ptrdiff_t band = 0; band < bands.count; ++band) {
      HWY_UNROLL(4)
      for (std::ptrdiff_t i = 0; i < kVectors; ++i) {
        const FloatVector greys = load(bands.data + band * blocks * kWeightBlock + first + i * kLanes);
        by_this[i] = hn::MulAdd(greys, all(weights[band * blocks + block]), by_this[i]);
        by_next[i] = hn::MulAdd(greys, all(weights[band * blocks + block + 1]), by_next[i]);
      }
    }
    HWY_UNROLL(4)
    for (int i = 0; i < kVectors; ++i) {
      const FloatVector share = hn::Mul(counting_from(i * kLanes), all(1.0F / kWeightBlock));
      store(hn::MulAdd(share, hn::Sub(by_next[i], by_this[i]), by_this[i]), mean + first + i * kLanes);
    }
  }
}

#else
using plain::shift_band, plain::compare_slopes, plain::measure_distances, plain::mix_bands;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::shift_band(const float* band, const float* shifts, int blocks, float* shifted) {
  for (int block = 0; block < blocks; ++block, band += kShiftBlock) {
    const float slope = (shifts[block + 1] - shifts[block]) * (1.0F / kShiftBlock);
    for (int i = 0; i < kShiftBlock; ++i) {
      const int whole = whole_shift(shifts[block], slope, i);
      const float share = shifts[block] - static_cast<float>(whole) + slope * static_cast<float>(i);
      *shifted++ = band[i + whole] + share * (band[i + whole + 1] - band[i + whole]);
    }
  }
}

void plain::compare_slopes(const float* band, const float* shared_slopes, int blocks,
                           SlopeLikeness* likeness) {
  std::fill_n(likeness, blocks, SlopeLikeness{});
  for (int i = 0; i < blocks * kShiftBlock; ++i) {
    const float slope = band[i + kSlopeReach] - band[i - kSlopeReach];
    SlopeLikeness& sums = likeness[i / kShiftBlock];
    sums.in_line += slope * shared_slopes[i];
    sums.sideways += slope * (shared_slopes[i - kSlopeReach] - shared_slopes[i + kSlopeReach]);
    sums.energy += slope * slope;
    sums.shared_energy += shared_slopes[i] * shared_slopes[i];
  }
}

void plain::measure_distances(Rows bands, const float* mean, int blocks, float* distances) {
  const int columns = blocks * kWeightBlock;
  std::fill_n(distances, bands.count * blocks, 0.0F);
  for (int i = 0; i < bands.count * columns; ++i) {
    const float off = bands.data[i] - mean[i % columns];
    distances[i / kWeightBlock] += off * off;
  }
}

void plain::mix_bands(Rows bands, const float* weights, int blocks, float* mean) {
  for (int i = 0; i < (blocks - 1) * kWeightBlock; ++i) {
    const int column = i + kWeightBlock / 2;
    mean[column] = 0;
    for (std::ptrdiff_t band = 0; band < bands.count; ++band) {
      const float* weight = weights + band * blocks + i / kWeightBlock;
      mean[column] += std::lerp(weight[0], weight[1], static_cast<float>(i % kWeightBlock) / kWeightBlock) *
                      bands.data[band * blocks * kWeightBlock + column];
    }
  }
}

SCAN39_DEFINE_KERNEL(shift_band);
SCAN39_DEFINE_KERNEL(compare_slopes);
SCAN39_DEFINE_KERNEL(measure_distances);
SCAN39_DEFINE_KERNEL(mix_bands);

}  // namespace scan39::detail
#endif
