#pragma once

#include "check/spelling.hpp"

namespace scan39::detail {

/// A pleat that hides characters, a frame that is torn across the bars and a ribbon that strays to the next
/// label all leave valid characters on either side. They show where the bars end: top and bottom both jump
/// the same way, from one bar to the next.
bool has_step(const Spelling& spelling);

}  // namespace scan39::detail
