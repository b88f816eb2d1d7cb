#pragma once

#include <array>
#include <cstdint>

#include "support/kernel.hpp"

namespace scan39::detail {

/// Weights count in steps of 2^-kWeightBits, from -1 to just under 1.
inline constexpr int kWeightBits = 7;
/// A value of 1 between two layers is this many steps.
inline constexpr int kValueUnit = 256;
/// The most inputs or outputs of a layer. With no more, no sum overflows.
inline constexpr int kWidestLayer = 480;
/// Each layer has two more inputs, which are constant: one for the coarse part of a bias, and one for the
/// rest.
inline constexpr std::array<std::int16_t, 2> kBiasInputs = {8 * kValueUnit, kValueUnit / 16};

/// Of kValueUnit, where a value must fit a byte.
inline constexpr int kCoarseStep = 16;

/// A fully connected layer.
struct Layer {
  /// For each pair of inputs and then for kBiasInputs, and within that for each output, the two weights.
  const std::int8_t* weights = nullptr;
  int inputs = 0;  ///< An even number.
  int outputs = 0;
  /// The least output: 0 makes it a rectifier.
  std::int16_t floor = 0;
};

/// Rows of inputs to one layer, and where their outputs go. Rows that overlap make it a convolution.
struct LayerRows {
  int count = 0;
  const std::int16_t* inputs = nullptr;
  int input_stride = 0;
  std::int16_t* outputs = nullptr;
  int output_stride = 0;
};

namespace plain {

/// Each output is its weighted sum of the inputs, rounded, and held between the floor and the most that fits.
/// Their number is a multiple of 64.
void apply_layer(const Layer& layer, const std::int16_t* inputs, std::int16_t* outputs);

/// The same at little more than half the cost, for a multiple of 16 inputs that are not negative. It rounds
/// them to kCoarseStep, up to 255 of those, and rounds and bounds the sum of each pair's products.
void apply_layer_coarsely(const Layer& layer, const std::int16_t* inputs, std::int16_t* outputs);

/// As apply_layer() for each row, with a multiple of 16 outputs.
void apply_layer_to_rows(const Layer& layer, const LayerRows& rows);

}  // namespace plain

extern const Kernel<decltype(plain::apply_layer)> apply_layer;
extern const Kernel<decltype(plain::apply_layer_coarsely)> apply_layer_coarsely;
extern const Kernel<decltype(plain::apply_layer_to_rows)> apply_layer_to_rows;

}  // namespace scan39::detail
