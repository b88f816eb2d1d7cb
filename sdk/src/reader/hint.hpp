#pragma once

#include "image/pyramid.hpp"
#include "ribbon/ribbon.hpp"
#include "scan39/symbol.hpp"

namespace scan39::detail {

/// The likeliest reason why a ribbon was not read.
Hint hint_for(const Pyramid& pyramid, const Ribbon& ribbon);

}  // namespace scan39::detail
