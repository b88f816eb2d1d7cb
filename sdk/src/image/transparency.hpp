#pragma once

#include <cstdint>
#include <vector>

#include "image/luma.hpp"

namespace scan39::detail {

/// `grey`, which shows `frame`, as it looks on a ground: white, or black where all that is drawn is light. It
/// is then in `memory`. A frame without transparency gives `grey` itself.
Luma on_a_ground(const FrameView& frame, const Luma& grey, std::vector<std::uint8_t>& memory);

}  // namespace scan39::detail
