#include "stitch/tile.hpp"

#include <algorithm>
#include <span>

namespace scan39::detail {
namespace {

/// The rows that the bars take.
constexpr float kBarRows = 48;
/// The grey levels that the darkest and the lightest of a character get, with room beyond both for noise.
constexpr float kDark = 40;
constexpr float kLight = 210;

}  // namespace

void Tile::cut(const Pixels& pixels, const Fragment::Character& character) {
  const Point column_step = (character.last.centre - character.first.centre) * (1.0F / kCharacterColumns);
  const Point row_step = (character.first.down + character.last.down) * (1 / kBarRows);
  const Point origin =
      character.first.centre - column_step * (kSideColumns - 0.5F) - row_step * (kRows / 2.0F - 0.5F);
  std::array<float, std::size_t{kRows} * kColumns> samples;
  pixels.sample({origin, column_step, row_step, kColumns, kRows}, length(column_step), samples.data());

  std::array<float, kCharacterColumns> profile{};
  constexpr int kMiddleRows = kRows / 4;
  for (int row = (kRows - kMiddleRows) / 2; row < (kRows + kMiddleRows) / 2; ++row) {
    for (int column = 0; column < kCharacterColumns; ++column)
      profile[column] += samples[row * kColumns + kSideColumns + column] / kMiddleRows;
  }
  const auto [darkest, lightest] = std::ranges::minmax(profile);
  const float gain = (kLight - kDark) / std::max(lightest - darkest, 1.0F);
  for (std::size_t i = 0; i < samples.size(); ++i)
    grey_[i] = static_cast<std::uint8_t>(std::clamp(kDark + gain * (samples[i] - darkest), 0.0F, 255.0F));
}

bool Tile::side_is_visible(const Pixels& pixels, const Fragment::Character& character, bool after) {
  const Point side =
      (character.last.centre - character.first.centre) * (1.0F * kSideColumns / kCharacterColumns);
  return pixels.contains(after ? character.last.centre + side : character.first.centre - side);
}

}  // namespace scan39::detail
