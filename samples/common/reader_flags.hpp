#pragma once

#include "common/arguments.hpp"
#include "scan39/options.hpp"

namespace scan39::program {

/// Declares a flag for each field of `options` that a command line can set.
void declare_reader_flags(Arguments& arguments, ReaderOptions& options);

}  // namespace scan39::program
