#pragma once

#include "grade/profile.hpp"

namespace scan39::detail {

/// Z in pixels, from the corners alone.
double first_guess_at_narrow(const Symbol& symbol);

/// Finds the symbol's polarity and Z, and the aperture that goes with them.
Optics choose_optics(const Luma& luma, const Symbol& symbol, const GradeOptions& options);

}  // namespace scan39::detail
