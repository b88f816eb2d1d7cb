#pragma once

#include <array>
#include <vector>

#include "symbology/alphabet.hpp"

namespace scan39::detail {

/// How badly each pattern fits one position, counted from the best, which costs 0. The unit is the lead
/// that is needed to accept a character. All zero means that the position could not be seen.
using Costs = std::array<float, kPatternCount>;

/// One look at a symbol (a line, a match or a frame): the positions between start and stop, in reading
/// order. Evidence exists only where both ends had a start/stop character and a quiet zone, so its length is
/// sure.
using Evidence = std::vector<Costs>;

}  // namespace scan39::detail
