#pragma once

#include <vector>

#include "ribbon/rhythm.hpp"

namespace scan39::detail {

/// A cut through a ribbon, along a bar.
struct Station {
  Point centre;
  Point down;  ///< From the centre to the lower end of the bar.

  [[nodiscard]] Point top() const { return centre - down; }
  [[nodiscard]] Point bottom() const { return centre + down; }
};

inline Station blend(const Station& a, const Station& b, float share) {
  return {a.centre + (b.centre - a.centre) * share, a.down + (b.down - a.down) * share};
}

inline Corners corners_between(const Station& first, const Station& last) {
  return {first.top(), last.top(), last.bottom(), first.bottom()};
}

/// A run of bars, followed through perspective, curves and creases.
struct Ribbon {
  /// At least two, in order along it. The first and the last lie well beyond the bars, so that the ribbon
  /// holds the quiet zones.
  std::vector<Station> stations;
  Rhythm rhythm;
  /// How alike the bars are along their height once noise is allowed for, from 0 to 1.
  float coherence = 0;
  /// Whether noise is a large part of what it shows.
  bool faint = false;
  /// Whether other bars begin just beyond the ends of its own.
  bool at_seam = false;

  /// Of the stations that saw bars.
  [[nodiscard]] int bar_stations() const { return static_cast<int>(stations.size()) - 2; }
  /// Of the bars in its middle, in Rhythm::spacing.
  [[nodiscard]] float height() const {
    return 2 * length(stations[stations.size() / 2].down) / rhythm.spacing;
  }
  /// How much speaks for a label: its stations, of which incoherent ones count for little. Scenery makes
  /// short ribbons that are coherent, and long ones that are not.
  [[nodiscard]] float substance() const {
    return static_cast<float>(bar_stations()) * coherence * coherence * coherence * coherence;
  }
  /// Station `index`, from 1 to bar_stations(), moved outwards by the bars that its patch saw at an end.
  [[nodiscard]] Station reach(int index) const {
    constexpr float kShareOfMargin = 0.15F;
    if (index == 1) return blend(stations[1], stations[0], kShareOfMargin);
    return index == bar_stations() ? blend(stations[index], stations[index + 1], kShareOfMargin)
                                   : stations[index];
  }
};

}  // namespace scan39::detail
