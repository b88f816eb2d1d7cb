#pragma once

#include <string_view>

#include "canvas.hpp"

namespace scan39::scenes {

/// A letter and the space beside and below it, in strokes.
inline constexpr int kLetterWidth = 4;
inline constexpr int kLetterHeight = 7;

/// The share of a footprint that is inked by `text`, set in lines of `columns` letters from the origin with
/// strokes one unit wide.
float lettering_ink(std::string_view text, int columns, const Footprint& seen);

}  // namespace scan39::scenes
