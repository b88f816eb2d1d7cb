#include "change/slim_finder.hpp"

#include <numeric>

#include "image/grey_row.hpp"

namespace scan39::detail {
namespace {

/// In tiles. The shortest symbol is longer.
constexpr int kLeastLength = 2;
/// Each costs a pass over its pixels, and a trace.
constexpr int kMostGuesses = 16;
/// The slimmest bars that can be read are the same in rows this far apart.
constexpr int kRowsApart = 3;

}  // namespace

/// The middle of the rows that have the steepest steps, and the same ones as each other.
int SlimFinder::row_of_bars(const Luma& picture, const Rect& part) {
  const int segments = (part.width - 2) / kSegment;
  std::uint16_t* sums = room_for(sums_, segments);
  int best = 0;
  int best_row = part.y;
  for (int y = part.y; y + kRowsApart < bottom_of(part); ++y) {
    const std::uint8_t* row = grey_row(picture, part.x, y, part.width, rows_[0]);
    const auto difference = [&](const std::uint8_t* other) {
      sum_differences(Segments{row}, Segments{other}, segments, sums);
      return std::accumulate(sums, sums + segments, 0);
    };
    const int merit =
        difference(row + 2) - difference(grey_row(picture, part.x, y + kRowsApart, part.width, rows_[1]));
    if (merit > best) best_row = y + (kRowsApart + 1) / 2;
    best = std::max(best, merit);
  }
  return best_row;
}

void SlimFinder::find(const Luma& picture, const ChangeMap& changes, std::vector<Region>& regions) {
  int guesses = 0;
  static_cast<void>(changes.all_changes([&](const Rect& tiles) {
    const Rect middle{tiles.x + tiles.width / 2, tiles.y, 1, 1};
    const auto goes_on = [&](int rows) {
      return changes.most_in(shifted(middle, {0, rows})) == ChangeMap::Change::changed;
    };
    if (tiles.width < kLeastLength * kSegment || (goes_on(-kSegment) && goes_on(kSegment))) return true;
    const int row =
        row_of_bars(picture, common(widened(tiles, kRowsApart), {0, 0, picture.width, picture.height}));
    const Point centre{static_cast<float>(middle.x), static_cast<float>(row)};
    // It does not count as located, since the gate takes the slimmest bars for dashes.
    regions.emplace_back(Outline(centre, {1, 0}, static_cast<float>(tiles.width), kCellSize));
    return ++guesses < kMostGuesses;
  }));
}

}  // namespace scan39::detail
