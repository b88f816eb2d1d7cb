#pragma once

#include <bit>
#include <cstdint>
#include <numbers>

// Without a call or a branch, so that loops of them become vector instructions. They are good to four digits.
namespace scan39::detail {

/// For exponents from -80 to 80.
inline float quick_exp(float exponent) {
  const float twos = exponent * std::numbers::log2e_v<float> + 127;
  const auto whole = static_cast<std::int32_t>(twos);
  const float rest = twos - static_cast<float>(whole);
  return std::bit_cast<float>(whole << 23) * (1 + rest * (0.695121F + rest * (0.227644F + rest * 0.077061F)));
}

/// For positive, normal numbers.
inline float quick_log(float value) {
  const auto bits = std::bit_cast<std::int32_t>(value);
  const float rest = std::bit_cast<float>((bits & 0x7FFFFF) | 127 << 23) - 1;
  return static_cast<float>((bits >> 23) - 127) * std::numbers::ln2_v<float> +
         rest * (0.997442F + rest * (-0.471284F + rest * (0.225685F - rest * 0.058753F)));
}

}  // namespace scan39::detail
