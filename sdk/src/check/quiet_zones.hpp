#pragma once

#include "fit/profile.hpp"
#include "fit/symbol_fit.hpp"

namespace scan39::detail {

/// Whether there is paper beyond both ends of a fit, and no further character. `widest_gap` is in narrow
/// elements; `accepts_cropped` is as in Framing.
bool has_quiet_zones(const Profile& ink, const SymbolFit& fit, float widest_gap, bool accepts_cropped);

}  // namespace scan39::detail
