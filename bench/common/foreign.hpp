#pragma once

#include <vector>

#include "scenes/random.hpp"

// Widths of bars and spaces, in narrow elements, that are not Code 39.
namespace scan39::bench {

/// A symbol of another linear symbology, encoded by zint.
std::vector<float> foreign_elements(scenes::Random& random);

/// Narrow and wide elements in random order, a third of them wide as in Code 39, and no whole symbol.
std::vector<float> random_elements(scenes::Random& random);

}  // namespace scan39::bench
