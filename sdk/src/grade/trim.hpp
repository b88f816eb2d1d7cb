#pragma once

#include "image/luma.hpp"

namespace scan39::detail {

/// Moves each corner that lies above or below the bars back to them, by at most kCornerSlack, so that no
/// scan runs over blank paper. `narrow` is roughly Z in pixels.
Corners trim_to_bars(const Luma& luma, const Corners& corners, double narrow);

}  // namespace scan39::detail
