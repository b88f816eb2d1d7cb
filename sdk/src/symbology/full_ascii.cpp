#include "symbology/full_ascii.hpp"

#include <array>

#include "symbology/alphabet.hpp"

namespace scan39::detail {
namespace {

using namespace std::string_view_literals;

/// What the letters A to Z stand for after a shift. Where a character has two pairs, the first is written.
struct Shift {
  char shift;
  std::string_view characters;
};

constexpr std::array<Shift, 4> kShifts = {{
    {'$',
     "\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0A\x0B\x0C\x0D\x0E\x0F\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A"sv},
    {'%', "\x1B\x1C\x1D\x1E\x1F;<=>?[\\]^_{|}~\x7F\0@`\x7F\x7F\x7F"sv},
    {'/', "!\"#$%&'()*+,-./0123456789:"sv},
    {'+', "abcdefghijklmnopqrstuvwxyz"sv},
}};

}  // namespace

std::string encode_full_ascii(std::string_view text) {
  std::string data;
  for (const char character : text) {
    if (value_of(character) >= 0 && !is_shift(character)) {
      data += character;
      continue;
    }
    for (const auto& [shift, characters] : kShifts) {
      const std::size_t letter = characters.find(character);
      if (letter != std::string_view::npos) data += {shift, static_cast<char>('A' + letter)};
    }
  }
  return data;
}

std::optional<std::string> expand_full_ascii(std::string_view data) {
  std::string text;
  for (std::size_t at = 0; at < data.size(); ++at) {
    const char first = data[at];
    if (!is_shift(first)) {
      text += first;
      continue;
    }
    ++at;
    if (at == data.size() || data[at] < 'A' || data[at] > 'Z') return {};
    for (const auto& [shift, characters] : kShifts) {
      if (shift == first) text += characters[data[at] - 'A'];
    }
  }
  return text;
}

}  // namespace scan39::detail
