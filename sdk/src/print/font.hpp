#pragma once

// A dot font for printable ASCII. Whole dots print crisply on a label printer.
namespace scan39::detail {

inline constexpr int kGlyphColumns = 5;
inline constexpr int kGlyphAdvance = kGlyphColumns + 1;
/// Rows above the baseline, and with the descenders.
inline constexpr int kGlyphBaseline = 7;
inline constexpr int kGlyphRows = 9;

constexpr bool has_glyph(char character) { return character >= ' ' && character <= '~'; }

/// False throughout for a character without a glyph.
bool glyph_has_dot(char character, int column, int row);

}  // namespace scan39::detail
