#pragma once

#include <cstdint>
#include <vector>

#include "reader/pixels.hpp"
#include "support/outline.hpp"

namespace scan39::detail {

/// The grey levels on two lines along a label. They cross every element at any angle, so they show a change
/// of one character that falls between the rows of a Reference.
class Fingerprint {
 public:
  enum class Change : std::uint8_t {
    repeat,  ///< The very same pixels, noise and all.
    noise,
    partial,  ///< Most of the label is as it was, and some is not.
    whole,    ///< It has moved or gone, or nothing is known.
  };

  /// `element` is the narrow element in pixels, or 0 if that is not known.
  void take(const Pixels& pixels, const Outline& label, float element);

  /// With the frame at hand, in which the scene has moved on by `shift`.
  Change compare(const Pixels& pixels, Point shift);

  /// Whether the label had no noise when it last stayed as it was, as in a screen capture.
  [[nodiscard]] bool is_noiseless() const { return noiseless_; }

 private:
  Grid grid_;
  std::vector<float> greys_;
  /// The mean distance of the greys from their mean.
  float swing_ = 0;
  bool noiseless_ = false;
  std::vector<float> seen_;
};

}  // namespace scan39::detail
