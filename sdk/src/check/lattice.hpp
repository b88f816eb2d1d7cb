#pragma once

#include <array>
#include <span>
#include <vector>

#include "check/pixel_row.hpp"
#include "check/spelling.hpp"

// A program that draws a label without anti-aliasing moves each edge to a whole pixel. Below two pixels for a
// narrow element, widths then no longer tell narrow from wide, and grey levels fit badly. But every edge is
// within half a pixel of one regular lattice, and those of a rival character are not.
namespace scan39::detail {

/// Where the edges of a symbol would be without snapping, in pixels.
struct Lattice {
  float origin = 0;  ///< Of the first character.
  float pitch = 0;   ///< From character to character.
  float narrow = 0;
  float extra = 0;   ///< What a wide element has more.
  float growth = 0;  ///< Of each bar.

  [[nodiscard]] float character_width() const { return kElements * narrow + 3 * extra; }
};

class LatticeFitter {
 public:
  /// `edges` has ten for each of three characters or more. Returns whether one lattice explains all of them.
  bool fit(std::span<const float> edges);

  /// After a fit to the edges of `row`. A lead is how much further the best rival's worst edge is from the
  /// lattice than the symbol's own worst edge.
  void spell(const PixelRow& row, const Path& path, Spelling& spelling) const;

 private:
  [[nodiscard]] float error_at(const Lattice& lattice, int index, int value, int edge) const;
  void guess_from_ends();
  /// Returns the sum of the squared errors.
  float choose_values(const Lattice& lattice);
  /// Returns the worst error.
  float minimise_worst_error(int steps);
  bool has_lattice_with(int index, int rival);
  void solve();

  std::span<const float> edges_;
  Lattice lattice_;
  std::vector<Winner> characters_;
  std::vector<float> weights_;
};

}  // namespace scan39::detail
