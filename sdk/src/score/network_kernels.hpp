#pragma once

#include <cstdint>

#include "support/kernel.hpp"

namespace scan39::detail {

/// Weights count in steps of 2^-kWeightBits, from -1 to just under 1.
inline constexpr int kWeightBits = 7;
/// The most inputs or outputs of a layer. With no more, no sum overflows.
inline constexpr int kWidestLayer = 384;
/// A layer's outputs are a multiple of this.
inline constexpr int kOutputBlock = 64;

/// A fully connected layer.
struct Layer {
  /// For each pair of inputs, and within that for each output, the two weights.
  const std::int8_t* weights = nullptr;
  int input_pairs = 0;
  int outputs = 0;
  /// The least output: 0 makes it a rectifier.
  std::int16_t floor = 0;
};

namespace plain {

/// Each output is its weighted sum of the inputs, rounded, and held between the floor and the most that fits.
void apply_layer(const Layer& layer, const std::int16_t* inputs, std::int16_t* outputs);

}  // namespace plain

extern const Kernel<decltype(plain::apply_layer)> apply_layer;

}  // namespace scan39::detail
