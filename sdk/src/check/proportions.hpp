#pragma once

#include <optional>

#include "check/framing.hpp"
#include "check/spelling.hpp"

namespace scan39::detail {

/// Returns the widest gap in narrow elements, or nothing if one is outside the limits. The characters beside
/// a gap that is unlike the others lose their lead.
std::optional<float> check_gaps(Spelling& spelling, const Framing& framing);

/// Takes the lead from a character that is much wider than its neighbours on an even label.
void check_widths(Spelling& spelling);

bool has_quiet_zones(const Spelling& spelling, float widest_gap, const Framing& framing);

}  // namespace scan39::detail
