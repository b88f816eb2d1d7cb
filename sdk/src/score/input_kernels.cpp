#include "score/input_kernels.hpp"

#include <cmath>
#include <utility>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "score/input_kernels.cpp"
#include <hwy/foreach_target.h>

#include "support/vectors.hpp"

#ifndef SCAN39_INPUT_HELPERS
#define SCAN39_INPUT_HELPERS
namespace scan39::detail {
namespace {

/// From the sums of the grey levels less `near_mean`, and of their squares.
Exposure exposure_of(float near_mean, float sum, float squares, int count) {
  constexpr float kLeastVariance = 0.5F;
  const float share = 1 / static_cast<float>(count);
  const float mean = sum * share;
  return {near_mean + mean, std::sqrt(std::max(0.0F, squares * share - mean * mean) + kLeastVariance)};
}

/// The slice before the place `index` of a window, and the share of the next.
std::pair<int, float> slice_at(const SliceWindow& window, int size, int index) {
  // The constants come first, so that NaN gives a place inside the strip.
  const float place = std::min(static_cast<float>(size - 1),
                               std::max(0.0F, window.start + window.step * static_cast<float>(index)));
  const int left = std::min(static_cast<int>(place), size - 2);
  return {left, place - static_cast<float>(left)};
}

}  // namespace
}  // namespace scan39::detail
#endif

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

// Bound by the latency of the two sums.
Exposure measure_exposure(const float* greys, int count) {
  const float near_mean = greys[count / 2];
  FloatVector sum = all(0.0F);
  FloatVector squares = sum;
  for (int i = 0; i < count; i += kLanes) {
    const FloatVector grey = hn::Sub(load(greys + i), all(near_mean));
    sum = hn::Add(sum, grey);
    squares = hn::Add(squares, hn::Mul(grey, grey));
  }
  return exposure_of(near_mean, sum_of(sum), sum_of(squares), count);
}

/// As input_of().
HWY_INLINE void store_inputs(FloatVector numbers, Value* inputs) {
  const FloatVector steps = hn::MulAdd(numbers, all(float{kValueUnit}), all(kZeroInput + 0.5F));
  const hn::Rebind<Value, Ints> narrow;
  hn::StoreU(hn::DemoteTo(narrow, truncated(hn::Min(hn::Max(steps, all(1.0F)), all(float{kMostValue})))),
             narrow, inputs);
}

// Ten instructions a vector, and bound by the shuffles that narrow it.
void make_inputs(const float* greys, int count, float zero, float gain, Value* inputs) {
  for (int i = 0; i < count; i += kLanes)
    store_inputs(hn::Mul(hn::Sub(load(greys + i), all(zero)), all(gain)), inputs + i);
}

// About 20 instructions for a slice, half of them to find it.
void cut_slices(const Slice* slices, int size, const SliceWindow& window, Value* inputs) {
  const SliceWindow kept = window;
  for (int i = 0; i < kept.count; ++i) {
    const auto [left, share] = slice_at(kept, size, i);
    for (std::size_t lane = 0; lane < Slice().size(); lane += kLanes, inputs += kLanes) {
      const FloatVector low = load(&slices[left][lane]);
      const FloatVector grey = hn::MulAdd(all(share), hn::Sub(load(&slices[left + 1][lane]), low), low);
      store_inputs(hn::MulAdd(grey, load(&kept.gains[lane]), load(&kept.offsets[lane])), inputs);
    }
  }
}

#else
using plain::measure_exposure, plain::make_inputs, plain::cut_slices;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

Exposure plain::measure_exposure(const float* greys, int count) {
  const float near_mean = greys[count / 2];
  float sum = 0;
  float squares = 0;
  for (int i = 0; i < count; ++i) {
    sum += greys[i] - near_mean;
    squares += (greys[i] - near_mean) * (greys[i] - near_mean);
  }
  return exposure_of(near_mean, sum, squares, count);
}

void plain::make_inputs(const float* greys, int count, float zero, float gain, Value* inputs) {
  for (int i = 0; i < count; ++i) inputs[i] = input_of((greys[i] - zero) * gain);
}

void plain::cut_slices(const Slice* slices, int size, const SliceWindow& window, Value* inputs) {
  for (int i = 0; i < window.count; ++i) {
    const auto [left, share] = slice_at(window, size, i);
    for (std::size_t lane = 0; lane < Slice().size(); ++lane) {
      const float grey = slices[left][lane] + share * (slices[left + 1][lane] - slices[left][lane]);
      *inputs++ = input_of(grey * window.gains[lane] + window.offsets[lane]);
    }
  }
}

SCAN39_DEFINE_KERNEL(measure_exposure);
SCAN39_DEFINE_KERNEL(make_inputs);
SCAN39_DEFINE_KERNEL(cut_slices);

}  // namespace scan39::detail
#endif
