#pragma once

#include "scan/elements.hpp"

namespace scan39::detail {

/// Whether columns [first, last] of a line plainly show something other than Code 39, so that matching
/// would be wasted: a grating, or clear bars of another kind. `longest_run` is the most characters in a
/// row that the line holds.
bool is_plainly_foreign(const Elements& elements, float first, float last, int longest_run,
                        std::vector<float>& scratch);

}  // namespace scan39::detail
