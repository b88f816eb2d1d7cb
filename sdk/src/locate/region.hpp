#pragma once

#include "image/pyramid.hpp"
#include "locate/cell_kernels.hpp"
#include "support/outline.hpp"

namespace scan39::detail {

/// A rectangle in which parallel bars are suspected. It may be a part of a symbol, or no symbol at all.
struct Region : Outline {
  Region() = default;
  /// With bars that stand square to its axis.
  explicit Region(const Outline& outline, int found_at_level = 0)
      : Outline(outline), along(outline.axis), level(found_at_level) {}

  Point along{1, 0};    ///< Of length 1, across the bars. It is not `axis` when they are sheared.
  int level = 0;        ///< Of the pyramid, where the bars showed.
  float agreement = 0;  ///< Of its cells with parallel bars, from 0 to 1.
  float priority = 0;   ///< The highest is examined first.
  /// Whether nothing but the locator speaks for it, so that it must pass the gate.
  bool located = false;
  /// Whether a symbol that was read suggested it. That counts for more than an earlier verdict on the place.
  bool beside_symbol = false;
  /// Whether that symbol lies in line with it, so that the row may go on.
  bool in_row = false;
  /// The finest level that is looked at. Above 0 it hides grain, dither and halos that pass for bars.
  int finest_level = 0;
  int waited = 0;  ///< As Expectation::waited.

  /// Whether it is likely to be a label before anything else is known.
  [[nodiscard]] bool is_long_and_clean() const {
    constexpr float kLeastCells = 11;
    constexpr float kLeastAgreement = 0.72F;
    return width * Pyramid::scale_of(level) >= kLeastCells * kCellSize && agreement >= kLeastAgreement;
  }
};

}  // namespace scan39::detail
