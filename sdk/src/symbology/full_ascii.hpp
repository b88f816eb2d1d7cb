#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace scan39::detail {

constexpr bool is_ascii(char character) { return static_cast<unsigned char>(character) < 128; }

/// Whether a symbol character is the first of a pair.
constexpr bool is_shift(char character) {
  return std::string_view("$%/+").find(character) != std::string_view::npos;
}

/// The one or two symbol characters for each character of an ASCII `text`.
std::string encode_full_ascii(std::string_view text);

/// The text of symbol characters, or nothing when a shift is not followed by a letter.
std::optional<std::string> expand_full_ascii(std::string_view data);

}  // namespace scan39::detail
