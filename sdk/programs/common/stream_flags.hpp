#pragma once

#include "common/reader_flags.hpp"
#include "scan39/capture.hpp"
#include "scan39/stream.hpp"

namespace scan39::program {

/// Declares the flags of the reader, the stream and the capture.
void declare_stream_flags(Arguments& arguments, StreamOptions& stream, CaptureOptions& capture,
                          Cycles cycles = Cycles::without);

}  // namespace scan39::program
