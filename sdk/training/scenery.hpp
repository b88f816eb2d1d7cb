#pragma once

#include "dice.hpp"
#include "scenes/scene.hpp"

namespace scan39::training {

/// A picture without a barcode, full of what passes for one: lettering, rows of pins, bundles of lines, grain
/// and matrix codes.
scenes::Image draw_scenery(Dice& dice, int width, int height);

}  // namespace scan39::training
