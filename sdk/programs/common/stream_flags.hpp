#pragma once

#include "common/arguments.hpp"
#include "scan39/capture.hpp"
#include "scan39/stream.hpp"

namespace scan39::program {

/// Declares the flags of the reader, the stream and the capture.
void declare_stream_flags(Arguments& arguments, StreamOptions& stream, CaptureOptions& capture);

}  // namespace scan39::program
