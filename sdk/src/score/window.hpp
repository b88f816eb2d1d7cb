#pragma once

#include <array>
#include <span>

#include "score/strip.hpp"

// A window is a character's place on a strip, and some of what lies to each side. The learned scorer takes
// two looks at it: a glance finds where a character lies, and a close look at the whole chain says what it
// is. All odds are natural logarithms. docs/scorer.md says how it is trained.
namespace scan39::detail {

/// From a character's first edge to its last, in the columns of a strip.
struct Place {
  float start = 0;
  float end = 0;

  [[nodiscard]] float width() const { return end - start; }
};

/// How characters are printed, in narrow elements.
struct Print {
  float ratio = 2.5F;
  float growth = 0;  ///< Added to each bar.

  /// A character's width.
  [[nodiscard]] float character_width() const { return 6 + 3 * ratio; }
};

/// What an output of 1 adds to the usual Print.
inline constexpr Print kPrintUnit = {0.4F, 0.25F};

inline Print print_of(float ratio_output, float growth_output) {
  return {Print().ratio + kPrintUnit.ratio * ratio_output, kPrintUnit.growth * growth_output};
}

/// The bars as they are looked at: a strip, and which of its colours is the ink.
struct Bars {
  Strip& strip;
  bool light = false;

  /// From grey levels to deviations, in which ink is positive in either polarity.
  [[nodiscard]] float gain(Exposure exposure) const { return (light ? 1 : -1) / exposure.deviation; }
};

/// Across a character.
inline constexpr int kCharacterSamples = 40;
/// The samples in the middle of a window that give its Exposure: a character and 0.3 of its width to each
/// side.
inline constexpr int kExposedSamples = 64;

/// The column of the first of `count` samples that have `place` in their middle.
inline float first_sample_of(Place place, int count) {
  return place.start +
         static_cast<float>(kCharacterSamples + 1 - count) / 2 * (place.width() / kCharacterSamples);
}

/// Fills `samples` from the profile, with `place` in their middle.
void sample_window(const Strip& strip, Place place, std::span<float> samples);

/// The size of the pixels, the exposure and the polarity, as both networks take them.
inline constexpr int kCameraInputs = 4;
std::array<float, kCameraInputs> camera_inputs(const Bars& bars, Place place, Exposure exposure);

}  // namespace scan39::detail
