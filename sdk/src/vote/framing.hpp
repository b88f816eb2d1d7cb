#pragma once

#include <algorithm>

#include "scan39/options.hpp"
#include "vote/evidence.hpp"

// The rules for a symbol's proportions and ends, which lines and the matcher share. Lengths are in
// narrow elements.
namespace scan39::detail {

struct Framing {
  float max_gap = 0;
  float min_ratio = 0;
  float max_ratio = 0;
  /// Whether a picture that the symbol fills from edge to edge counts as having quiet zones. In a stream
  /// it does not: that is a label too close to the camera.
  bool accepts_cropped = false;

  /// The options' limits, widened by what a measurement may be off.
  static Framing of(const ReaderOptions& options) {
    constexpr float kTolerance = 1.08F;
    constexpr float kGapSlack = 0.4F;
    return {options.max_gap * kTolerance + kGapSlack, options.min_ratio / kTolerance,
            options.max_ratio * kTolerance};
  }

  [[nodiscard]] bool allows_ratio(float ratio) const { return ratio >= min_ratio && ratio <= max_ratio; }
};

/// A quiet zone must be this many times the symbol's widest gap, since a backwards P is a start character.
inline constexpr float kQuietZoneOverGap = 1.5F;
/// The least quiet zone, where no further bars follow it.
inline constexpr float kTightQuietZone = 2.3F;
/// A quiet zone wider than any element of any common symbology: what follows it does not matter.
inline constexpr float kClearQuietZone = 7;
/// The standard's quiet zone.
inline constexpr float kNominalQuietZone = 10;
/// In a cropped picture neither end of the symbol is further than this from the edge.
inline constexpr float kCroppedMargin = 14;

inline float least_quiet_zone(float widest_gap) {
  return std::max(kTightQuietZone, kQuietZoneOverGap * widest_gap);
}
inline float clear_quiet_zone(float widest_gap) {
  return std::max(kClearQuietZone, kQuietZoneOverGap * widest_gap);
}

/// Evidence, and where on a path it was found.
struct Look {
  Evidence evidence;
  /// Columns of the outer edges of the first and the last bar, first < last.
  float first = 0;
  float last = 0;
  /// Whether the symbol starts at `last`.
  bool backwards = false;
};

/// Turns evidence that was gathered from stop to start into reading order.
inline void turn_round(Evidence& evidence) {
  std::reverse(evidence.begin(), evidence.end());
  for (Costs& costs : evidence) {
    const Costs seen = costs;
    for (int value = 0; value < kPatternCount; ++value) costs[kBackwards[value]] = seen[value];
  }
}

}  // namespace scan39::detail
