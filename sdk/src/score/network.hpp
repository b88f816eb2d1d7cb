#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "score/network_kernels.hpp"

// What the scorer's two networks share. They work in integers, so every processor gives the same outputs.
namespace scan39::detail {

/// An input of 1 is this many steps of a byte, in which training keeps it.
inline constexpr int kInputUnit = 32;

/// A number from -4 to 4 as the first layer takes it.
inline std::int16_t input_of(float number) {
  const float steps = std::min(127.0F, std::max(-127.0F, number * kInputUnit));
  return static_cast<std::int16_t>((static_cast<int>(steps + 128.5F) - 128) * (kValueUnit / kInputUnit));
}

inline float number_of(std::int16_t output) { return static_cast<float>(output) / kValueUnit; }

struct LayerShape {
  int inputs = 0;
  int outputs = 0;
};

constexpr std::size_t weight_count(std::span<const LayerShape> shapes) {
  std::size_t count = 0;
  for (const LayerShape& shape : shapes) count += (shape.inputs + kBiasInputs.size()) * shape.outputs;
  return count;
}

/// `weights` holds layer after layer. Each but the last has a rectifier.
inline Layer layer_of(std::span<const LayerShape> shapes, const std::uint8_t* weights, std::size_t index) {
  return {reinterpret_cast<const std::int8_t*>(weights) + weight_count(shapes.first(index)),
          shapes[index].inputs, shapes[index].outputs,
          index + 1 == shapes.size() ? std::numeric_limits<std::int16_t>::min() : std::int16_t{0}};
}

}  // namespace scan39::detail
