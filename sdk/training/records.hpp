#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <span>
#include <stdexcept>

#include "score/network_kernels.hpp"

// What train.py reads from the standard output: windows, each with what is true of it.
namespace scan39::training {

/// In narrow elements, as the reader has it by default.
inline constexpr float kMaxGap = 6.2F;

inline constexpr float kTruthUnit = 32;

/// Follows each window. A truth of -1 is not known, or not asked.
struct Truth {
  std::int8_t value = -1;  ///< A character, or kPatternCount for none.
  std::int8_t slipped = 0;
  std::array<std::int8_t, 2> ends = {-1, -1};
  std::array<std::int8_t, 2> clear = {-1, -1};
  std::int8_t covered = -1;
  std::int8_t kind = -1;  ///< A Kind; for the gate, 1 for any barcode.
  /// As the outputs have them, times kTruthUnit.
  std::array<std::int8_t, 2> edges{};
  /// Ratio and growth; and blur, unevenness and tone, which only guide the training.
  std::array<std::int8_t, 5> print{};
};

inline std::int8_t byte_of(float number) {
  return static_cast<std::int8_t>(std::lrint(std::clamp(number * kTruthUnit, -127.0F, 127.0F)));
}

inline void write(std::span<const detail::Value> window, const Truth& truth) {
  if (std::fwrite(window.data(), window.size(), 1, stdout) != 1 ||
      std::fwrite(&truth, sizeof truth, 1, stdout) != 1)
    throw std::runtime_error("cannot write the windows");
}

}  // namespace scan39::training
