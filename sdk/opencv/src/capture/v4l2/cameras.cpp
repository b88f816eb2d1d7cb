#include "scan39/cameras.hpp"

#include "capture/v4l2/controls.hpp"
#include "capture/v4l2/modes.hpp"

namespace scan39 {

std::vector<CameraInfo> list_cameras() {
  std::vector<CameraInfo> cameras;
  for (const std::string& path : detail::video_nodes()) {
    try {
      const detail::Device device(path);
      if (!device.is_camera()) continue;
      const detail::Mode mode = detail::current_layout(device).mode;
      const std::vector<detail::Control> controls = detail::list_controls(device);
      cameras.push_back({path,
                         device.name(),
                         device.driver(),
                         device.bus(),
                         mode.fourcc,
                         mode.width,
                         mode.height,
                         mode.fps,
                         detail::list_formats(device),
                         {controls.begin(), controls.end()}});
    } catch (const Error& error) {
      cameras.push_back({.device = path, .error = error.what()});
    }
  }
  return cameras;
}

}  // namespace scan39
