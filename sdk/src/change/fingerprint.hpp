#pragma once

#include <cstdint>
#include <optional>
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

  /// Whether its source gives the same pixels for the same scene, as a screen capture or a thrifty codec
  /// does.
  [[nodiscard]] bool is_noiseless() const;

 private:
  Grid grid_;
  std::vector<float> greys_;
  /// The mean distance of the greys from their mean.
  float swing_ = 0;
  /// The greys of the frame at hand and of the one before.
  std::vector<float> seen_;
  std::vector<float> before_;
  /// Their mean difference in the last few frames in which the label stayed as it was.
  std::optional<float> flutter_;
};

}  // namespace scan39::detail
