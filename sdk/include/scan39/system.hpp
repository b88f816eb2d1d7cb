#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scan39/export.hpp"
#include "scan39/version.h"

namespace scan39 {

/// The library's version, as "major.minor.patch".
SCAN39_API std::string_view version() noexcept;

/// The instruction sets that both this build and this processor have, best first. The last is "scalar".
SCAN39_API std::vector<std::string> vector_targets();

/// The one in use: the best, unless use_vector_target() or the environment's SCAN39_VECTOR_TARGET chose
/// another.
SCAN39_API std::string vector_target();

/// Chooses one of vector_targets() for the whole process, for tests and benchmarks. Throws Error for other
/// names.
SCAN39_API void use_vector_target(std::string_view name);

}  // namespace scan39
