#pragma once

#include <cmath>
#include <span>

// Tells a grating, such as a fence or a vent, from a symbol. A period is a bar and a space together.
namespace scan39::detail {

/// A period of more than this many medians spans a quiet zone or a blot, and does not count.
inline constexpr float kLongestPeriod = 2.5F;

/// The share of the periods that are alike in a grating. No Code 39 character has more than three of five
/// alike, but blur and a short line make a symbol look more even. So the less is known, the more it takes.
/// Raising one spends time on gratings, and lowering it turns blurred labels away.
struct GratingShare {
  /// On one short line, before the bars are traced.
  static constexpr float kAtFirstSight = 0.84F;
  /// On a whole line, before the bars are matched. Lettering may cross it.
  static constexpr float kAlongALine = 0.72F;
};

inline bool is_grating(std::span<const float> periods, float median, float least_share) {
  // As a share of the median. A symbol's periods differ by a third or more.
  constexpr float kAlike = 0.125F;
  float usual = 0;
  float alike = 0;
  for (const float period : periods) {
    usual += period <= kLongestPeriod * median ? 1 : 0;
    alike += std::abs(period - median) <= kAlike * median ? 1 : 0;
  }
  return alike >= least_share * usual;
}

}  // namespace scan39::detail
