#pragma once

#include <optional>
#include <string_view>

#include "scan39/options.hpp"
#include "scan39/symbol.hpp"

namespace scan39::detail {

/// The data layer: what the options make of the characters between start and stop, or nothing when they
/// refuse them. Confidence and corners are left for the caller.
std::optional<Symbol> interpret(std::string_view raw, const ReaderOptions& options);

}  // namespace scan39::detail
