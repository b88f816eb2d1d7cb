#pragma once

#include <vector>

#include "image/pyramid.hpp"
#include "ribbon/station_finder.hpp"

// Makes the ends of the bars, as single patches saw them, into the outline of a ribbon.
namespace scan39::detail {

/// The finding's station, kept near the expected height. An end that was not seen follows the other.
Station keep_near(const Finding& finding, const Station& expected);

/// Ends a station at the top or bottom of the frame, beyond which the border is repeated and looks like bars
/// that never end.
Station keep_inside(const Luma& frame, const Station& station);

/// A blot at the end of a bar, or lettering that touches it, misleads one station. So each end takes the
/// median of its own offset from a straight line and its neighbours'.
void smooth_outline(std::vector<Station>& stations, std::vector<float>& scratch);

/// Adds a station `margin` pixels beyond each end, in the direction of the last `base` stations there.
void extend_outline(std::vector<Station>& stations, float margin, std::size_t base);

}  // namespace scan39::detail
