#pragma once

#include "image/pyramid.hpp"
#include "reader/candidate.hpp"
#include "scan39/symbol.hpp"

// What can be said of a ribbon that was not read.
namespace scan39::detail {

/// Of its bars. Where they leave the frame, the outline reaches the edge.
Corners outline_of(const Pyramid& pyramid, const Ribbon& ribbon);

/// The likeliest reason.
Hint hint_for(const Pyramid& pyramid, const Candidate& candidate);

/// The same for a label that shows from end to end, with its narrow elements merged.
Hint hint_for_washed_out(const Ribbon& ribbon);

}  // namespace scan39::detail
