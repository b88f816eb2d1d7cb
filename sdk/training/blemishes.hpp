#pragma once

#include "camera.hpp"
#include "swatch.hpp"

namespace scan39::training {

/// Lays strokes, scratches, straps, fingers, glints and blots on the `darkness` of a swatch, and notes those
/// that cross the whole height. `blur` is that of the bars so far, in pixels.
void add_blemishes(Dice& dice, float blur, Swatch& swatch, Light& darkness);

}  // namespace scan39::training
