#pragma once

#include <algorithm>
#include <span>

#include "support/vector2.hpp"

namespace scan39::detail {

/// Puts things with `corners` in order from top to bottom, and within a row from left to right. One whose
/// centre lies above the bottom of another stands in that one's row.
template <class Found>
void sort_by_rows(std::span<Found> symbols) {
  const auto centre = [](const Found& symbol) { return centre_of(symbol.corners); };
  std::stable_sort(symbols.begin(), symbols.end(),
                   [&](const Found& a, const Found& b) { return centre(a).y < centre(b).y; });
  for (auto row = symbols.begin(); row != symbols.end();) {
    const float bottom = std::ranges::max(row->corners, {}, &Point::y).y;
    const auto next =
        std::find_if(row + 1, symbols.end(), [&](const Found& s) { return centre(s).y > bottom; });
    std::stable_sort(row, next, [&](const Found& a, const Found& b) { return centre(a).x < centre(b).x; });
    row = next;
  }
}

}  // namespace scan39::detail
