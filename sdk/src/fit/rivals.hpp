#pragma once

#include "fit/leeway.hpp"

namespace scan39::detail {

/// Tries every pattern in one character's place, each with the same leeway. Fills the character's misfits
/// and gives it the best value.
void try_rivals(const Profile& ink, const Leeway& leeway, int index, SymbolFit& fit);

}  // namespace scan39::detail
