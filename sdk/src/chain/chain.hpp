#pragma once

#include <span>
#include <vector>

#include "score/scorer.hpp"

namespace scan39::detail {

/// Characters that tile a stretch of a strip, in the strip's order. It is never a result: the check looks
/// closely at each place, and chooses the values itself.
struct Chain {
  std::vector<Glance> characters;
  bool light_bars = false;
  /// Whether both ends seem to be a start/stop character and a quiet zone.
  bool closed = false;
  /// Whether bars that start no other symbol seem to lie before a closed chain, and after it.
  std::array<bool, 2> goes_on{};

  /// Between a character and the one before it, in their widths.
  [[nodiscard]] float gap_before(std::size_t index) const {
    const Place& before = characters[index - 1].place;
    const Place& after = characters[index].place;
    return 2 * (after.start - before.end) / (before.width() + after.width());
  }
};

/// The medians of a chain of two characters or more.
Context context_of(const Chain& chain);

}  // namespace scan39::detail
