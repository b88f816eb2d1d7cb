#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "score/input_kernels.hpp"

// What the learned networks share. They work in integers, so every processor gives the same outputs.
namespace scan39::detail {

struct LayerShape {
  int inputs = 0;
  int outputs = 0;
};

constexpr std::size_t weight_bytes(std::span<const LayerShape> shapes) {
  std::size_t count = 0;
  for (const LayerShape& shape : shapes) count += (shape.inputs + sizeof(std::int32_t)) * shape.outputs;
  return count;
}

/// Layers with their weights. The first may be convolutions along a window, each in steps of two places.
struct Network {
  /// The most values between two convolutions, and between two of the layers that finish() applies.
  static constexpr int kMostValues = 2048;

  std::span<const LayerShape> shapes;
  /// Layer after layer.
  const std::uint8_t* weights = nullptr;
  std::size_t convolutions = 0;

  [[nodiscard]] Layer layer(std::size_t index) const {
    return {weights + weight_bytes(shapes.first(index)), shapes[index].inputs, shapes[index].outputs};
  }

  /// Of a window that has `channels` values for each place. Returns the end of what it wrote.
  Value* convolve(std::span<const Value> window, int channels, Value* outputs) const;

  /// Applies all layers after the convolutions to `count` rows of inputs, without room between them.
  void finish(const Value* inputs, int count, float* outputs) const;

  /// Both, for a window that ends with `facts` values, which pass the convolutions by.
  void run(std::span<const Value> window, int channels, int facts, float* outputs) const;
};

}  // namespace scan39::detail
