#pragma once

#include <algorithm>
#include <array>

#include "score/network_kernels.hpp"

// From grey levels to a network's inputs.
namespace scan39::detail {

/// The value for an input of 0. The biases allow for it.
inline constexpr int kZeroInput = 64;

/// A number from -4 to 4 as a layer takes it.
inline Value input_of(float number) {
  return static_cast<Value>(static_cast<int>(
      std::min(float{kMostValue}, std::max(1.0F, number * kValueUnit + (kZeroInput + 0.5F)))));
}

/// Of some grey levels.
struct Exposure {
  float mean = 0;
  /// A little more than their own, which keeps blank paper blank.
  float deviation = 1;
};

/// What a strip shows at one place along it, at all heights.
using Slice = std::array<float, 8>;

/// Evenly spaced places along a strip, and how their slices become a layer's inputs.
struct SliceWindow {
  float start = 0;
  float step = 1;
  int count = 0;
  Slice gains{};
  Slice offsets{};
};

namespace plain {

/// `count` is a multiple of kMaxLanes, here and in the next.
Exposure measure_exposure(const float* greys, int count);

/// The input_of() each grey level's distance from `zero`, times `gain`.
void make_inputs(const float* greys, int count, float zero, float gain, Value* inputs);

/// Interpolates between `size` slices, whose ends go on beyond them.
void cut_slices(const Slice* slices, int size, const SliceWindow& window, Value* inputs);

}  // namespace plain

extern const Kernel<decltype(plain::measure_exposure)> measure_exposure;
extern const Kernel<decltype(plain::make_inputs)> make_inputs;
extern const Kernel<decltype(plain::cut_slices)> cut_slices;

}  // namespace scan39::detail
