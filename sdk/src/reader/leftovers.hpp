#pragma once

#include <vector>

#include "reader/candidate.hpp"

namespace scan39::detail {

/// Labels in a row may share a region or a ribbon. Adds regions for what those have beyond the symbol
/// that was read, and for the labels that may be stacked on it.
void add_leftovers(const Candidate& read, std::vector<Region>& regions);

}  // namespace scan39::detail
