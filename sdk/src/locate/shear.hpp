#pragma once

#include "locate/cell_map.hpp"

namespace scan39::detail {

/// A sheared label leaves a run after a few cells, and goes on in another direction. If cells that agree with
/// the bars of a region, which is given in cells, do so, this turns the region that way.
void follow_shear(const CellMap& map, Region& cells);

}  // namespace scan39::detail
