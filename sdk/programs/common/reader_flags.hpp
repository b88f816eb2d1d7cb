#pragma once

#include "common/arguments.hpp"
#include "scan39/stream.hpp"

namespace scan39::program {

/// Only a command that takes triggers has the flags of read cycles.
enum class Cycles { without, with };

/// Declares a flag for each field of `options` that a command line can set.
void declare_reader_flags(Arguments& arguments, ReaderOptions& options);

/// The same, and those of a StreamDecoder.
void declare_decoder_flags(Arguments& arguments, StreamOptions& options, Cycles cycles);

}  // namespace scan39::program
