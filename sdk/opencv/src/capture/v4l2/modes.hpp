#pragma once

#include <string>
#include <vector>

#include "capture/raw_frame.hpp"
#include "capture/v4l2/device.hpp"
#include "scan39/cameras.hpp"

namespace scan39::detail {

/// In a wish, what is empty or 0 is left open.
struct Mode {
  std::string fourcc;
  int width = 0;
  int height = 0;
  double fps = 0;
};

struct Layout {
  Mode mode;
  /// In bytes, for each plane that has memory of its own. 0 where the driver does not say.
  std::vector<std::size_t> row_strides;
  Colourimetry colourimetry{};
};

/// Throws Error.
Layout current_layout(const Device& device);

std::vector<CameraFormat> list_formats(const Device& device);

/// Puts the camera in the mode that is nearest to `wish`, and returns what the driver made of it. A camera
/// whose mode can be read and meets the wish is left as it is, unless a wish without a rate finds it slow.
/// Throws Error.
Layout negotiate(const Device& device, const Mode& wish);

/// Puts back, when it goes, the mode that a camera had when it came. The camera must then have no buffers.
class ModeKeeper {
 public:
  /// `device` must outlive this. Throws Error.
  explicit ModeKeeper(const Device& device) : device_(device), found_(current_layout(device).mode) {}
  ModeKeeper(const ModeKeeper&) = delete;
  ModeKeeper& operator=(const ModeKeeper&) = delete;
  ~ModeKeeper();

 private:
  const Device& device_;
  Mode found_;
};

bool meets(const Mode& mode, const Mode& wish);

/// Such as "MJPG 1920x1080 at 30 fps".
std::string describe(const Mode& mode);

}  // namespace scan39::detail
