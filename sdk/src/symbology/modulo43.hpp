#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "symbology/alphabet.hpp"

namespace scan39::detail {

/// The index of the first character that is not one of the 43.
constexpr std::optional<std::size_t> first_outside_alphabet(std::string_view text) {
  const std::size_t at = text.find_first_not_of(kAlphabet.substr(0, kDataCharacters));
  return at == std::string_view::npos ? std::nullopt : std::optional(at);
}

/// The check character of `data`, which holds only the 43 characters.
constexpr char modulo43(std::string_view data) {
  int sum = 0;
  for (const char character : data) sum = (sum + value_of(character)) % kDataCharacters;
  return kAlphabet[sum];
}

}  // namespace scan39::detail
