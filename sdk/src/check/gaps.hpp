#pragma once

#include <optional>
#include <span>

#include "check/contest.hpp"
#include "check/framing.hpp"
#include "fit/profile.hpp"

namespace scan39::detail {

/// The widest gap between two characters in narrow elements, or nothing when one is out of bounds. A gap
/// that is unlike the others takes the lead from the outcomes beside it, unless it is plainly blank paper.
std::optional<float> check_gaps(const Profile& ink, const SymbolFit& fit, const Framing& framing,
                                std::span<Outcome> outcomes);

}  // namespace scan39::detail
