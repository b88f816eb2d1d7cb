#pragma once

#include <array>
#include <span>
#include <vector>

#include "fit/strip.hpp"
#include "fit/symbol_fit.hpp"

namespace scan39::detail {

/// What the picture shows of one character, in two dimensions. Its samples are shares of ink, by the paper
/// and ink of the characters around it: a blemish must not set the scale by which it is judged.
struct Exhibit {
  /// From the top of the bars to their bottom.
  std::array<Window, Strip::kMaxBands> bands;
  int band_count = 0;
  Window mean;
  /// The mean squared distance of a band from `mean`.
  float scatter = 0;
  /// How far its own paper and contrast are from those around it, in their contrast.
  float paper_change = 0;
  float contrast_change = 0;
};

/// How the columns of a fit relate to a strip's.
struct Orientation {
  bool mirrored = false;
  bool light_bars = false;
  /// The blur that was added to the fitted profile, in columns.
  float smoothing = 0;
};

/// The exhibits of one symbol, and what is usual among them.
struct Exhibits {
  std::vector<Exhibit> characters;
  float usual_scatter = 0;
  /// The squared change of paper or contrast from one character to those beside it.
  float usual_light_change = 0;

  void gather(const Strip& strip, const Orientation& orientation, const SymbolFit& fit);
};

/// Sets `mean`, and returns the mean squared distance of the windows from it.
float scatter_of(std::span<const Window> windows, Window& mean);

}  // namespace scan39::detail
