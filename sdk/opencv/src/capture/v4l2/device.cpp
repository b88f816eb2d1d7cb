#include "capture/v4l2/device.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>

namespace scan39::detail {
namespace {

int open_node(const std::string& path) {
  return open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
}

}  // namespace

Device::Device(const std::string& path) : descriptor_(open_node(path)) {
  if (descriptor_ < 0) fail(system_cause());
  if (ask(VIDIOC_QUERYCAP, &capability_)) return;
  const std::string cause = errno == ENOTTY || errno == EINVAL ? "it is no video device" : system_cause();
  close(descriptor_);
  fail(cause);
}

Device::~Device() { close(descriptor_); }

bool Device::ask(unsigned long request, void* argument) const {
  while (ioctl(descriptor_, request, argument) != 0) {
    if (errno != EINTR) return false;
  }
  return true;
}

void Device::require(unsigned long request, void* argument, const std::string& failure) const {
  if (ask(request, argument)) return;
  const std::string cause = system_cause();
  fail(failure + ": " + cause);
}

std::uint32_t Device::abilities() const {
  return (capability_.capabilities & V4L2_CAP_DEVICE_CAPS) != 0 ? capability_.device_caps
                                                                : capability_.capabilities;
}

bool Device::is_camera() const {
  return (abilities() & (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)) != 0 &&
         (abilities() & (V4L2_CAP_VIDEO_M2M | V4L2_CAP_VIDEO_M2M_MPLANE)) == 0;
}

bool Device::needs_media_controller() const {
  constexpr std::uint32_t kMediaController = 0x20000000;  // V4L2_CAP_IO_MC, which headers before 5.8 lack.
  return (abilities() & kMediaController) != 0;
}

bool Device::multi_planar() const { return (abilities() & V4L2_CAP_VIDEO_CAPTURE) == 0; }

v4l2_buf_type Device::buffer_type() const {
  return multi_planar() ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE;
}

std::string Device::name() const { return text_of(capability_.card); }
std::string Device::driver() const { return text_of(capability_.driver); }
std::string Device::bus() const { return text_of(capability_.bus_info); }

std::string Device::index() const {
  struct stat status {};
  std::string index;
  if (fstat(descriptor_, &status) == 0)
    std::ifstream(cv::format("/sys/dev/char/%u:%u/index", major(status.st_rdev), minor(status.st_rdev))) >>
        index;
  return index;
}

std::vector<std::string> video_nodes() {
  constexpr int kMostNodes = 256;  // The kernel's limit.
  std::vector<std::string> nodes;
  for (int number = 0; number < kMostNodes; ++number) {
    const std::string path = "/dev/video" + std::to_string(number);
    const int descriptor = open_node(path);
    if (descriptor >= 0 || (errno != ENOENT && errno != ENODEV && errno != ENXIO)) nodes.push_back(path);
    if (descriptor >= 0) close(descriptor);
  }
  return nodes;
}

std::string system_cause() {
  const int code = errno;
  if (code == EBUSY) return "it is in use";
  const std::string cause = std::generic_category().message(code);
  if (code == EACCES) return cause + " (is this user in the group video?)";
  return code == ENOSPC ? "its USB port lacks the bandwidth (try MJPG or a smaller size)" : cause;
}

}  // namespace scan39::detail
