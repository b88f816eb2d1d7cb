#pragma once

#include <cstdint>

#include "support/kernel.hpp"

namespace scan39::detail {

/// What goes into a layer. It has seven bits, so that the sum of two products fits a word.
using Value = std::uint8_t;
inline constexpr int kMostValue = 127;
/// A value of 1 is this many steps.
inline constexpr int kValueUnit = 16;
/// Weights count in steps of 2^-kWeightBits, from -1 to just under 1.
inline constexpr int kWeightBits = 7;

/// A fully connected layer.
struct Layer {
  /// A 32-bit bias for each output. Then for each four inputs, and within that for each output, four signed
  /// bytes.
  const std::uint8_t* weights = nullptr;
  int inputs = 0;   ///< A multiple of 4.
  int outputs = 0;  ///< A multiple of 16.
};

/// Rows of inputs to one layer, and where their outputs go. Rows that overlap make it a convolution.
template <class Output>
struct LayerRows {
  int count = 0;
  const Value* inputs = nullptr;
  int input_stride = 0;
  Output* outputs = nullptr;
  int output_stride = 0;
};

/// Clang before 17 does not deduce an aggregate's type.
template <class Output>
LayerRows(int, const Value*, int, Output*, int) -> LayerRows<Output>;

namespace plain {

/// Each output is its weighted sum of the inputs, rounded, and held between 0 and kMostValue.
void apply_hidden_layer(const Layer& layer, const LayerRows<Value>& rows);

/// Each output is that sum as it is.
void apply_last_layer(const Layer& layer, const LayerRows<float>& rows);

}  // namespace plain

extern const Kernel<decltype(plain::apply_hidden_layer)> apply_hidden_layer;
extern const Kernel<decltype(plain::apply_last_layer)> apply_last_layer;

}  // namespace scan39::detail
