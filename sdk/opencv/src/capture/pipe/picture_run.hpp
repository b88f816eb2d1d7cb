#pragma once

#include <cstdint>

#include "capture/pipe/pipe.hpp"

// Picture files, one straight after another. FFmpeg gives out each only when the next begins, which is too
// late for a camera that sends one for each trigger.
namespace scan39::detail {

/// Whether a PNG, JPEG, BMP, WebP or binary Netpbm file begins here.
bool starts_picture(Pipe& pipe);

/// Waits for the whole of that picture, and returns its bytes. For a damaged one that is a guess of at
/// least 1. Throws Error if the pipe ends first.
std::uint64_t await_picture(Pipe& pipe);

}  // namespace scan39::detail
