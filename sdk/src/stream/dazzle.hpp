#pragma once

#include "reader/pixels.hpp"
#include "support/outline.hpp"

namespace scan39::detail {

/// Tells when the light has jumped and the exposure has not yet followed. A label's place is then plain white
/// whether the label is there or not. A white wall behind a label that was taken away is not that: it leaves
/// the rest of the frame as it was.
class Dazzle {
 public:
  /// Takes a frame in which a label was read.
  void note_good_light(const Pixels& pixels);

  /// Whether the frame has become so bright that nothing would show at `place`.
  [[nodiscard]] bool hides(const Outline& place, const Pixels& pixels) const;

 private:
  /// How bright that frame was.
  int good_grey_ = 255;
};

/// The grey level of a label's paper, or of the ground around it if that is lighter.
int lightest_grey_at(const Outline& place, const Pixels& pixels);

/// Whether a reflection has washed out a stretch of a label that had `lightest_grey`. Never where its paper
/// or ground was white already.
bool is_under_glare(const Outline& place, int lightest_grey, const Pixels& pixels);

}  // namespace scan39::detail
