#pragma once

#include "check/framing.hpp"
#include "check/spelling.hpp"
#include "check/verdict.hpp"

namespace scan39::detail {

/// The one way to a value. A spelling is framed if it has a start and a stop that lead, its ratio and gaps
/// are within the limits, and it has quiet zones. It is accepted if every character leads too, and the bars'
/// ends show no step. Replaces `verdict` if it is framed and does better.
void check(Spelling& spelling, const Framing& framing, Verdict& verdict);

}  // namespace scan39::detail
