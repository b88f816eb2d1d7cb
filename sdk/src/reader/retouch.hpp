#pragma once

#include <cstdint>
#include <vector>

#include "image/pyramid.hpp"
#include "ribbon/ribbon.hpp"

namespace scan39::detail {

/// Whether neighbouring rows around `place` differ far more than rows two apart do, as they do where
/// something moved between the fields of an interlaced frame.
bool is_combed(const Luma& frame, Point place);

/// Whether small bright dots lie all over it, as those of a depth camera's projector do.
bool is_speckled(const Luma& frame);

/// Copies of a picture from which a camera's artefact is taken out. Each is valid until the next is made.
class Retouch {
 public:
  /// The even rows, with the odd ones filled in between them.
  Luma one_field(const Luma& frame);

  /// No pixel stays brighter than both ends of the lightest short line through it, which leaves the spaces
  /// between bars as they are.
  Luma without_dots(const Luma& frame);

  /// Measures how bright the paper is in each row around a ribbon. Returns how often that rises or falls, as
  /// it does under a flickering lamp and a rolling shutter.
  int count_light_changes(const Luma& frame, const Ribbon& ribbon);

  /// Measures each whole row instead, if regular bands of light cross the frame. Deep ones leave no ribbon.
  bool find_bands(const Pyramid& pyramid);
  /// The same for the frames of a stream, whatever the ground: each row is compared with its brightest in the
  /// calls before.
  bool find_drifting_bands(const Luma& frame);

  /// A part of that frame, from row `top` down, with the rows that were measured all equally bright.
  Luma steady_light(const Luma& part, int top);

 private:
  Luma copy_of(const Luma& frame, int row_step);

  std::vector<std::uint8_t> pixels_;
  std::vector<std::uint8_t> original_;
  /// The grey level of the paper in each row from `first_row_` on.
  std::vector<float> papers_;
  int first_row_ = 0;
  /// Where the light rises or falls.
  std::vector<int> changes_;
  /// For each row and strip.
  std::vector<float> brightest_;
};

}  // namespace scan39::detail
