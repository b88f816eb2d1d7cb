#include "common/open_capture.hpp"

#include "common/interrupt.hpp"
#include "common/output.hpp"

namespace scan39::program {

Capture open_capture(const std::string& source, CaptureOptions options) {
  options.on_notice = [name = mask_password(source)](const std::string& notice) {
    report(name + ": " + notice);
  };
  options.cancelled = interrupted;
  return Capture(source, options);
}

}  // namespace scan39::program
