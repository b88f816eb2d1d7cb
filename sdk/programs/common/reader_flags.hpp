#pragma once

#include "common/arguments.hpp"
#include "scan39/stream.hpp"

namespace scan39::program {

/// Declares a flag for each field of `options` that a command line can set.
void declare_reader_flags(Arguments& arguments, ReaderOptions& options);

/// The same, and those of a StreamDecoder.
void declare_decoder_flags(Arguments& arguments, StreamOptions& options);

}  // namespace scan39::program
