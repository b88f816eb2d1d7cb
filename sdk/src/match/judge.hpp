#pragma once

#include "match/profile.hpp"
#include "match/symbol_fit.hpp"
#include "vote/framing.hpp"

namespace scan39::detail {

/// Turns a fitted symbol into evidence, in the profile's columns. A fit always has a best guess, so this is
/// where the matcher refuses: false unless the fit is good throughout, and both ends are beyond doubt.
bool judge(const Profile& ink, const SymbolFit& fit, const Framing& framing, Look& look);

}  // namespace scan39::detail
