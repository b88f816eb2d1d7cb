#pragma once

#include "canvas.hpp"
#include "scenes/random.hpp"

// What displays, lamps, lenses and picture processors add that a plain camera does not.
namespace scan39::scenes {

/// The camera's screen pitch, fisheye and flicker.
void add_optical_artefacts(Canvas& canvas, const Camera& camera);

/// Its sharpening, field shift and reduction to black and white.
void add_digital_artefacts(Image& image, const Camera& camera, Random& random);

}  // namespace scan39::scenes
