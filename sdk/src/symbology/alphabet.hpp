#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace scan39::detail {

/// The characters in the order of their modulo 43 values, then the start/stop character.
inline constexpr std::string_view kAlphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%*";
inline constexpr int kDataCharacters = 43;
inline constexpr int kStartStop = 43;
inline constexpr int kPatternCount = 44;
/// Five bars and four spaces, three of them wide.
inline constexpr int kElements = 9;
/// Where its bars begin and end.
inline constexpr int kEdges = kElements + 1;

/// A set bit is a wide element; the first bar is the highest of the nine bits.
inline constexpr std::array<std::uint16_t, kPatternCount> kPatterns = {
    0b000110100, 0b100100001, 0b001100001, 0b101100000, 0b000110001, 0b100110000, 0b001110000, 0b000100101,
    0b100100100, 0b001100100, 0b100001001, 0b001001001, 0b101001000, 0b000011001, 0b100011000, 0b001011000,
    0b000001101, 0b100001100, 0b001001100, 0b000011100, 0b100000011, 0b001000011, 0b101000010, 0b000010011,
    0b100010010, 0b001010010, 0b000000111, 0b100000110, 0b001000110, 0b000010110, 0b110000001, 0b011000001,
    0b111000000, 0b010010001, 0b110010000, 0b011010000, 0b010000101, 0b110000100, 0b011000100, 0b010101000,
    0b010100010, 0b010001010, 0b000101010, 0b010010100};

constexpr bool is_wide(int value, int element) {
  return ((kPatterns[value] >> (kElements - 1 - element)) & 1) != 0;
}

/// The modulo 43 value of a data character, or -1.
constexpr int value_of(char character) {
  const auto at = kAlphabet.substr(0, kDataCharacters).find(character);
  return at == std::string_view::npos ? -1 : static_cast<int>(at);
}

/// What each character reads as backwards. All are valid, and P and the start/stop character swap.
inline constexpr std::array<int, kPatternCount> kBackwards = [] {
  std::array<int, kPatternCount> backwards{};
  for (int value = 0; value < kPatternCount; ++value) {
    int mirrored = 0;
    for (int element = 0; element < kElements; ++element)
      mirrored |= (is_wide(value, element) ? 1 : 0) << element;
    for (int other = 0; other < kPatternCount; ++other) {
      if (kPatterns[other] == mirrored) backwards[value] = other;
    }
  }
  return backwards;
}();

}  // namespace scan39::detail
