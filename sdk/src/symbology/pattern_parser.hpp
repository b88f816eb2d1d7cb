#pragma once

#include <string_view>

#include "symbology/pattern.hpp"

namespace scan39::detail {

/// Throws Error, naming the place, for what is malformed, not supported or past the limit.
Pattern::Steps parse_pattern(std::string_view expression);

}  // namespace scan39::detail
