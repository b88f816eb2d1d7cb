#pragma once

#include "scan39/export.hpp"
#include "scan39/symbol.hpp"

namespace scan39 {

/// Whether `primary` and `secondary` are valid HIBC symbols of those kinds, and the secondary's link
/// character is the primary's check character. One wrong pair in 43 passes by chance.
[[nodiscard]] SCAN39_API bool hibc_linked(const Symbol& primary, const Symbol& secondary);

}  // namespace scan39
