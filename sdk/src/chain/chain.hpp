#pragma once

#include <vector>

#include "score/glance.hpp"

namespace scan39::detail {

/// A start/stop character that a scanline has seen at the beginning of a ribbon: its outer edges, in the
/// frame.
struct Clue {
  Point start;
  Point end;
  bool light_bars = false;
};

/// Characters that tile a stretch of a strip, in the strip's order. It is never a result: the check looks
/// closely at each place, and chooses the values itself.
struct Chain {
  std::vector<Glance> characters;
  bool light_bars = false;
  /// Whether both ends seem to be a start/stop character and a quiet zone.
  bool closed = false;

  /// Between a character and the one before it, in their widths.
  [[nodiscard]] float gap_before(std::size_t index) const {
    const Place& before = characters[index - 1].place;
    const Place& after = characters[index].place;
    return 2 * (after.start - before.end) / (before.width() + after.width());
  }
};

}  // namespace scan39::detail
