#pragma once

#include <optional>

#include "image/pyramid.hpp"
#include "locate/region.hpp"

namespace scan39::detail {

/// What a short line across the bars shows.
struct Rhythm {
  /// The mean distance from a bar to a space, in frame pixels: 1.5 narrow elements when sharp, and up to
  /// 4 when blur has merged the narrow ones.
  float spacing = 0;
  /// The share of that distance which the steepest edge would take from dark to light.
  float edge_share = 0;
  float contrast = 0;    ///< In grey levels.
  float brightness = 0;  ///< Of the lighter elements, in grey levels.
  bool even = false;     ///< Whether the bars are as even as a grating's.
  int level = 0;         ///< Of the pyramid, where it was measured.
  /// The size of the smallest pixels that may be sampled, in frame pixels, as Region::finest_level has it.
  float finest_pixel = 1;
};

/// Nothing for a region with too few bars.
std::optional<Rhythm> measure_rhythm(const Pyramid& pyramid, const Region& region);

}  // namespace scan39::detail
