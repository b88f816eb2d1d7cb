#pragma once

#include <span>

#include "stream/frame_size.hpp"
#include "stream/track.hpp"

namespace scan39::detail {

/// Whether `newer` is the label of `older`, found again. Both are among `tracks`. With one value they are one
/// label, unless something shows them to be two: a repeat is worse than a twin that is counted late.
bool is_same_label(const Track& older, const Track& newer, std::span<const Track> tracks, FrameSize frame);

}  // namespace scan39::detail
