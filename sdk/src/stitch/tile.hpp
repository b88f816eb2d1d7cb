#pragma once

#include <array>
#include <cstdint>

#include "reader/fragment.hpp"
#include "reader/pixels.hpp"

namespace scan39::detail {

/// The picture of one character and of what lies to both sides of it, turned upright and brought to one size
/// and one contrast.
class Tile {
 public:
  /// From the character's first edge to its last: 3 to 4 for a narrow element.
  static constexpr int kCharacterColumns = 48;
  /// To each side: a quiet zone of 10 to 12 narrow elements.
  static constexpr int kSideColumns = 40;
  static constexpr int kColumns = kCharacterColumns + 2 * kSideColumns;
  /// They reach beyond the ends of the bars, where a strap or a pen stroke gives itself away.
  static constexpr int kRows = 64;

  void cut(const Pixels& pixels, const Fragment::Character& character);

  /// Whether the frame has all of the columns before the character, or after it.
  static bool side_is_visible(const Pixels& pixels, const Fragment::Character& character, bool after);

  /// The character's first column; those before it have negative offsets.
  [[nodiscard]] const std::uint8_t* row(int index) const { return &grey_[index * kColumns + kSideColumns]; }

 private:
  std::array<std::uint8_t, std::size_t{kRows} * kColumns> grey_{};
};

}  // namespace scan39::detail
