#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "check/verdict.hpp"
#include "ribbon/path.hpp"
#include "score/window.hpp"
#include "score/winner.hpp"

namespace scan39::detail {

/// What the scorer, two sharp lines or a lattice make of a ribbon, before the rules that all of them share.
struct Spelling {
  struct Character {
    Place place;
    /// With its lead in units of kAcceptedLead.
    Winner winner;
    /// Whether something lies across it.
    bool covered = false;
    /// Whether the gap before it is known to hold no bar.
    bool follows_blank = false;

    [[nodiscard]] bool is_sure() const { return winner.lead >= kAcceptedLead; }
  };

  /// The one whose columns the places are.
  const Path* path = nullptr;
  /// At least three, in the path's order.
  std::vector<Character> characters;
  Print print;
  bool light_bars = false;
  /// Before and after: the paper in narrow elements, and whether it is known that no character follows it.
  std::array<float, 2> paper{};
  std::array<bool, 2> ends{};

  [[nodiscard]] int count() const { return static_cast<int>(characters.size()); }
  [[nodiscard]] bool is_sure() const { return std::ranges::all_of(characters, &Character::is_sure); }
  /// In columns.
  [[nodiscard]] float narrow(int index) const {
    return characters[index].place.width() / print.character_width();
  }
  /// The column where the first bar begins, for a `side` of 0, or the last one ends, for 1.
  [[nodiscard]] float outer_edge(int side) const {
    return side == 0 ? characters.front().place.start - print.growth / 2 * narrow(0)
                     : characters.back().place.end + print.growth / 2 * narrow(count() - 1);
  }
};

}  // namespace scan39::detail
