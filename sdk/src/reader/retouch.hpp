#pragma once

#include <cstdint>
#include <vector>

#include "image/pyramid.hpp"
#include "ribbon/ribbon.hpp"

namespace scan39::detail {

/// Whether neighbouring rows around `place` differ far more than rows two apart do, as they do where
/// something moved between the fields of an interlaced frame.
bool is_combed(const Luma& frame, Point place);

/// Copies of a frame from which a camera's artefact is taken out. They have the frame's size, and are valid
/// until the next is made.
class Retouch {
 public:
  /// The even rows, with the odd ones filled in between them.
  Luma one_field(const Luma& frame);

  /// Forgets the light that measure_flicker() has found.
  void reset() { gains_.clear(); }

  /// Measures how bright the paper is in each row around a ribbon. Returns whether that varies as it does
  /// under a flickering lamp and a rolling shutter.
  bool measure_flicker(const Luma& frame, const Ribbon& ribbon);

  /// With the rows that were found to flicker all equally bright.
  Luma steady_light(const Luma& frame);

 private:
  Luma copy_of(const Luma& frame, int row_step);

  std::vector<std::uint8_t> pixels_;
  /// For each row of the frame, or empty.
  std::vector<float> gains_;
  std::vector<float> papers_;
};

}  // namespace scan39::detail
