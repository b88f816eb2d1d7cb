#pragma once

#include <string>

#include "scan39/capture.hpp"

namespace scan39::program {

/// Opens a source whose notices go to standard error, and whose waits end at Ctrl-C. Throws Error.
Capture open_capture(const std::string& source, CaptureOptions options);

}  // namespace scan39::program
