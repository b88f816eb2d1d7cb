#include "lettering.hpp"

#include <array>

#include "scenes/random.hpp"

namespace scan39::scenes {
namespace {

/// In the order of kCode39Characters. Each octal digit is a row of three dots, from the top.
constexpr std::array<int, kCode39Characters.size()> kGlyphs = {
    075557, 026227, 071747, 071317, 055711, 074717, 074757, 071122, 075757, 075717, 025755,
    065656, 034443, 065556, 074647, 074644, 034553, 055755, 072227, 011152, 055655, 044447,
    057755, 065555, 025552, 065644, 025563, 065655, 034216, 072222, 055557, 055552, 055775,
    055255, 055222, 071247, 000700, 000002, 000000, 036736, 011244, 002720, 051245};

constexpr std::array<int, 256> kGlyphOfByte = [] {
  std::array<int, 256> glyphs{};
  for (std::size_t i = 0; i < kGlyphs.size(); ++i)
    glyphs[static_cast<unsigned char>(kCode39Characters[i])] = kGlyphs[i];
  return glyphs;
}();

bool is_inked(std::string_view text, int columns, int x, int y) {
  const int across = x % kLetterWidth;
  const int down = y % kLetterHeight;
  const int index = y / kLetterHeight * columns + x / kLetterWidth;
  if (x < 0 || y < 0 || across > 2 || down > 4 || x / kLetterWidth >= columns || index >= std::ssize(text))
    return false;
  return (kGlyphOfByte[static_cast<unsigned char>(text[index])] >> (14 - 3 * down - across) & 1) != 0;
}

}  // namespace

float lettering_ink(std::string_view text, int columns, const Footprint& seen) {
  // A footprint of at most one dot touches at most four.
  const Spot size{std::min(seen.size.u, 1.0), std::min(seen.size.v, 1.0)};
  const int left = static_cast<int>(std::floor(seen.centre.u - size.u / 2));
  const int top = static_cast<int>(std::floor(seen.centre.v - size.v / 2));
  double ink = 0;
  for (int y = top; y < top + 2; ++y) {
    for (int x = left; x < left + 2; ++x) {
      if (!is_inked(text, columns, x, y)) continue;
      ink += overlap(seen.centre.u, size.u, x, x + 1) * overlap(seen.centre.v, size.v, y, y + 1);
    }
  }
  return static_cast<float>(ink);
}

}  // namespace scan39::scenes
