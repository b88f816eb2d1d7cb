#pragma once

#include "score/window.hpp"

namespace scan39::detail {

/// Whether a ribbon may have strayed from one label of a stack to another, between two columns of its strip.
/// The scorer would take the seams that it crosses for blots, and join the start of one to the end of the
/// other.
bool may_have_strayed(const Ribbon& ribbon, Strip& strip, Place symbol);

}  // namespace scan39::detail
