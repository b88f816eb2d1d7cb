#pragma once

#include <array>
#include <span>

#include "fit/fit_kernels.hpp"

namespace scan39::detail {

/// How print and camera make all characters of one symbol look.
struct Appearance {
  float ratio = 2.5F;
  float growth = 0;  ///< Added to each bar, in narrow elements.
  float blur = 1;    ///< The standard deviation of all blur, in the unit of the placements.
  float smear = 0;   ///< The share of its variance that is a box, from 0 to below 1.
  float tone = 0;    ///< As draw_characters() takes it; negative for a camera's gamma or overexposure.

  /// Added to the outer side of each character's first and last bar, in narrow elements. Some fonts do.
  float head = 0;
  float tail = 0;

  /// A character's width in narrow elements.
  [[nodiscard]] float character_width() const { return 6 + 3 * ratio; }

  /// With blur in the narrow elements of a character that is `width` wide.
  [[nodiscard]] Appearance in_narrow_elements(float width) const {
    return {ratio, growth, blur * character_width() / width, smear, tone, head, tail};
  }
};

/// A character at its place.
struct Placement {
  float centre = 0;
  float width = 0;
  int value = 0;
  /// How far a fold has pushed its middle towards its end, as a share of its width.
  float fold = 0;
};

/// The stretch that a window shows: sample i is at start + i * step.
struct Viewport {
  float start = 0;
  float step = 1;

  /// The viewport in which `character` is in the middle and `samples` wide.
  static Viewport around(const Placement& character, float samples) {
    const float step = character.width / samples;
    return {character.centre - step * kWindowMiddle, step};
  }
};

/// Draws characters into one viewport, 0 for paper and 1 for ink.
class Painter {
 public:
  /// The neighbours, either of which may be null, show in the margins.
  Painter(const Appearance& appearance, Viewport viewport, const Placement* before, const Placement* after);

  void draw(const Placement& character, Window& drawn) const;

  /// How the drawn character changes when each of its edges moves by one sample, up to the sign.
  void draw_slopes(const Placement& character, std::span<Window, kEdges> slopes) const;

  /// Every pattern at the place of `character`.
  void draw_all(const Placement& character, std::span<Window, kPatternCount> drawn) const;

  /// The darkest that a narrow bar gets when it stands alone.
  [[nodiscard]] float narrow_bar_peak(const Placement& character) const;

 private:
  /// In samples: where edge `edge` lies when `wides` wide elements come before it.
  [[nodiscard]] float edge_at(const Placement& character, int edge, int wides) const;
  [[nodiscard]] std::array<float, kEdges> edges_of(const Placement& character) const;
  void add_neighbour(const Placement& neighbour, int first_edge);

  Appearance appearance_;
  Viewport viewport_;
  Spread spread_;
  Window ground_{};
};

}  // namespace scan39::detail
