#pragma once

#include <array>

#include "score/network.hpp"
#include "score/window.hpp"
#include "symbology/alphabet.hpp"

namespace scan39::detail {

/// A quick look at the profile of one window. It only proposes.
struct Glance {
  /// Of the nearest character, if its edges are within about an eighth of its width from the window's.
  Place place;
  int value = 0;
  /// Of that value over the next best, and over there being no character.
  float lead = 0;
  float presence = 0;
  /// That the symbol ends before the character, and after it.
  std::array<float, 2> ends{};
  /// Of the start/stop character over everything else, in the strip's direction and against it.
  std::array<float, 2> delimits{};
  Print print;

  /// Whether it is hardly in doubt which character this is.
  [[nodiscard]] bool is_plain() const { return presence >= 2.5F && lead >= 2.5F; }
};

Glance glance_at(const Bars& bars, Place place);

/// Up to kMostGlances at once, which is quicker, since each weight is fetched only once.
inline constexpr std::size_t kMostGlances = 4;
void glance_at(const Bars& bars, std::span<const Place> places, Glance* glances);

/// Its network. Training and reading cut their windows with the same function.
namespace glance {

/// The character, and 0.8 of its width to each side, more coarsely further out.
inline constexpr int kProfileInputs = 84;
inline constexpr std::array<LayerShape, 4> kLayers = {
    {{kProfileInputs + kCameraInputs, 192}, {192, 128}, {128, 128}, {128, 64}}};

/// Where each output begins. The first kPatternCount are the characters.
enum Output { kNone = 44, kEnds = 45, kEdges = 47, kPrint = 49 };
/// An output of 1 moves an edge by this share of the window's character.
inline constexpr float kEdgeUnit = 0.04F;

void cut_window(const Bars& bars, Place place, std::span<Value, kLayers[0].inputs> inputs);

}  // namespace glance
}  // namespace scan39::detail
