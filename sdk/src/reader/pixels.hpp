#pragma once

#include "image/halving.hpp"
#include "image/sample_kernels.hpp"
#include "support/vector2.hpp"

namespace scan39::detail {

/// The part of a frame that was scanned, for the stages that compare one frame with the next. Places are in
/// the frame's coordinates.
struct Pixels {
  Pyramid* pyramid = nullptr;
  /// For the levels that the scan did not need.
  Halver* halver = nullptr;
  /// Of the region of interest.
  Point origin;

  [[nodiscard]] bool contains(Point place) const { return pyramid->contains(place - origin); }
  [[nodiscard]] Point middle() const {
    const Luma& frame = pyramid->frame();
    return origin + Point{static_cast<float>(frame.width), static_cast<float>(frame.height)} * 0.5F;
  }

  /// Reads from the coarsest level whose pixels are at most `pixel_size` of the frame's.
  void sample(Grid grid, float pixel_size, float* samples) const {
    if (pixel_size >= 2) halver->complete(*pyramid);
    const int level = pyramid->level_for(pixel_size);
    const float scale = Pyramid::scale_of(level);
    grid.origin = (grid.origin - origin) * scale;
    grid.column_step = grid.column_step * scale;
    grid.row_step = grid.row_step * scale;
    sample_grid(pyramid->level(level), grid, samples);
  }
};

}  // namespace scan39::detail
