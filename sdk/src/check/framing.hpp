#pragma once

#include "check/acceptance.hpp"
#include "scan39/options.hpp"

namespace scan39::detail {

/// The proportions that the caller accepts. Gaps are in narrow elements.
struct Framing {
  float max_gap = 0;
  float min_ratio = 0;
  float max_ratio = 0;
  /// Whether a picture that the symbol fills from edge to edge counts as having quiet zones. In a stream
  /// it does not: that is a label too close to the camera.
  bool accepts_cropped = false;

  /// The options' limits, widened by what a measurement may be off.
  static Framing of(const ReaderOptions& options) {
    const float tolerance = kAcceptance.option_tolerance;
    return {options.max_gap * tolerance + kAcceptance.gap_slack, options.min_ratio / tolerance,
            options.max_ratio * tolerance};
  }

  [[nodiscard]] bool allows_ratio(float ratio) const { return ratio >= min_ratio && ratio <= max_ratio; }
};

}  // namespace scan39::detail
