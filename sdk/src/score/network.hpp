#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "score/network_kernels.hpp"

namespace scan39::detail {

/// An input of 1 is this many steps of its byte.
inline constexpr int kInputUnit = 32;

/// Room for those of either network.
using Outputs = std::array<float, std::size_t{2} * kOutputBlock>;

/// Fully connected layers with rectifiers between them, in integers, so that every processor gives the same
/// outputs.
struct Network {
  /// Of the inputs, an even number, and then of each layer.
  std::span<const int> widths;
  /// Layer after layer. Each has one more pair of inputs, which are constant and give it its biases.
  const std::uint8_t* weights = nullptr;

  [[nodiscard]] constexpr std::size_t weight_count() const {
    std::size_t count = 0;
    for (std::size_t i = 1; i < widths.size(); ++i)
      count += static_cast<std::size_t>(widths[i - 1] + 2) * widths[i];
    return count;
  }

  [[nodiscard]] Outputs run(const std::int8_t* inputs) const;
};

}  // namespace scan39::detail
