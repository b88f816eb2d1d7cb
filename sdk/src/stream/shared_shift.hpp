#pragma once

#include <optional>
#include <span>

#include "reader/sighting.hpp"
#include "stream/frame_size.hpp"
#include "stream/track.hpp"

namespace scan39::detail {

/// How far all labels lie from their predictions at once, as they do when a camera or a belt starts, stops or
/// is bumped. The labels that were read tell it, by their values. Nothing unless several agree.
std::optional<Point> shared_shift(std::span<const Track> tracks, std::span<const Sighting> sightings,
                                  FrameSize frame);

}  // namespace scan39::detail
