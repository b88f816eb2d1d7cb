#pragma once

#include "score/glance.hpp"

namespace scan39::detail {

/// What glances along a whole strip say that its bars are.
struct Survey {
  /// Natural log odds, as means over the glances: of a barcode over a texture, of bars that run into each
  /// other over distinct ones, and of blur over smallness as the reason for that.
  float barcode = 0;
  float merged = 0;
  float blurred = 0;
};

Survey survey(Strip& strip);

}  // namespace scan39::detail
