#pragma once

#include <array>
#include <vector>

#include "ribbon/ribbon.hpp"
#include "support/vector2.hpp"

namespace scan39::detail {

class BarLine;

/// Code 39 characters in a row, as a quick look at an unread ribbon takes them. They tell what the bars are
/// and where a piece of a label belongs; no value is accepted on their word.
struct Fragment {
  struct Character {
    /// An index of kPatterns, for the ribbon's direction, which may be the symbol's backwards.
    int value = 0;
    /// The outer edges of its first and its last bar.
    Station first;
    Station last;
    /// Its narrowest wide element less its widest narrow one, in pixels.
    float clearness = 0;

    [[nodiscard]] float width() const { return length(last.centre - first.centre); }
    [[nodiscard]] Point centre() const { return midpoint(first.centre, last.centre); }
  };

  std::vector<Character> characters;
  /// Whether blank paper lies before the first character, and after the last.
  bool quiet_before = false;
  bool quiet_after = false;

  /// Whether a start/stop character and its quiet zone lie at that end.
  [[nodiscard]] bool ends_a_symbol(bool after) const;
  [[nodiscard]] bool has_an_end() const { return ends_a_symbol(false) || ends_a_symbol(true); }

  /// Makes it what a ribbon in the other direction would have shown.
  void turn_round();
  void move(Point offset);
};

/// The ways to cut the same bars into characters, the likeliest first; some may be empty. Digits that are cut
/// two elements late are other characters, so only an end or what earlier frames showed can tell.
using Fragments = std::array<Fragment, 3>;

/// Keeps their memory.
inline void clear(Fragments& fragments) {
  for (Fragment& fragment : fragments) fragment.characters.clear();
}

void find_fragments(const BarLine& line, Fragments& fragments);

}  // namespace scan39::detail
