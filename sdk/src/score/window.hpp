#pragma once

#include <array>
#include <cstdint>

#include "score/scorer.hpp"

// The scorer's inputs, layers and outputs. Training and reading cut their windows with the same functions.
namespace scan39::detail {

/// A window shows a character in 40 samples, and 0.8 of its width to each side, more coarsely further out.
inline constexpr int kProfileInputs = 84;
/// The same at half of that resolution, for each of Strip::kHeights.
inline constexpr int kHeightInputs = 38;
/// The size of the pixels, the exposure and the polarity; and the symbol's Context.
inline constexpr int kCameraInputs = 4;
inline constexpr int kContextInputs = 10;

inline constexpr std::array kGlanceLayers = {kProfileInputs + kCameraInputs, 192, 128, 128, 64};
inline constexpr std::array kScoreLayers = {
    kGlanceLayers[0] + Strip::kHeights * kHeightInputs + kContextInputs, 256, 192, 192, 128};

/// Where each output begins. The first kPatternCount are the characters.
struct Output {
  static constexpr int kNone = 44;
  static constexpr int kEnds = 45;
  // Of a glance.
  static constexpr int kEdges = 47;
  static constexpr int kPrint = 49;
  static constexpr int kKind = 54;
  // Of a close look, whose characters and kNone come again for the case that something lies across them.
  static constexpr int kClear = 47;
  static constexpr int kCovered = 64;
};

/// An output of 1 moves an edge by this share of the window's character.
inline constexpr float kEdgeUnit = 0.04F;

/// A Print as numbers from about -3 to 3, and back.
std::array<float, 5> numbers_of(const Print& print);
Print print_of(const float* numbers);

using GlanceWindow = std::array<std::int8_t, kGlanceLayers[0]>;
using ScoreWindow = std::array<std::int8_t, kScoreLayers[0]>;

Exposure cut_window(const Bars& bars, Place place, GlanceWindow& window);
void cut_window(const Bars& bars, Place place, const Context& context, ScoreWindow& window);

}  // namespace scan39::detail
