#pragma once

#include "fit/fit_kernels.hpp"

namespace scan39::detail {

/// Lays over `drawn` the cover that brings it nearest to `seen`, both in shares of ink, and writes what is
/// still left between them. Each covered sample costs `toll`; returns their sum.
float leave_after_cover(const Window& seen, const Window& drawn, float toll, Window& left);

}  // namespace scan39::detail
