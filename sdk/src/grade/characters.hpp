#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "symbology/alphabet.hpp"

// One character's nine widths, as the reference algorithm sees them.
namespace scan39::detail {

/// Elements from one character to the next: its nine and the gap.
inline constexpr std::size_t kPitch = kElements + 1;

using CharacterWidths = std::span<const double, kElements>;

inline CharacterWidths character_at(std::span<const double> widths, std::size_t first) {
  return widths.subspan(first).first<kElements>();
}

/// T of ISO/IEC 16388, 4.5: an eighth of the character's width. What is wider is wide.
double wide_threshold(CharacterWidths widths);

/// The index in kPatterns, or nothing.
std::optional<int> reference_character(CharacterWidths widths);

}  // namespace scan39::detail
