#pragma once

#include <linux/videodev2.h>

#include <cstdint>
#include <string>
#include <vector>

#include "capture/source.hpp"

namespace scan39::detail {

/// An open V4L2 node.
class Device {
 public:
  /// Throws Error when it cannot be opened or is no V4L2 device.
  explicit Device(const std::string& path);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device();

  /// An ioctl. False leaves the cause in errno.
  bool ask(unsigned long request, void* argument) const;
  /// The same, but throws Error with `failure` and the cause.
  void require(unsigned long request, void* argument, const std::string& failure) const;

  [[nodiscard]] int descriptor() const { return descriptor_; }
  /// A camera has further nodes for metadata, and a codec has one that captures what it is fed.
  [[nodiscard]] bool is_camera() const;
  /// Whether its sensor and the links to it are set up through a media controller, and not through this node.
  [[nodiscard]] bool needs_media_controller() const;
  [[nodiscard]] bool multi_planar() const;
  [[nodiscard]] v4l2_buf_type buffer_type() const;
  [[nodiscard]] std::string name() const;
  [[nodiscard]] std::string driver() const;
  [[nodiscard]] std::string bus() const;
  /// Its place among the nodes of its device, as sysfs has it, or empty.
  [[nodiscard]] std::string index() const;

 private:
  [[nodiscard]] std::uint32_t abilities() const;

  int descriptor_;
  v4l2_capability capability_{};
};

/// The nodes /dev/videoN that there are, in the order of their numbers.
std::vector<std::string> video_nodes();

/// A driver's text, which may fill its array without an end mark.
template <std::size_t kSize>
std::string text_of(const std::uint8_t (&letters)[kSize]) {
  const std::string whole(letters, letters + kSize);
  return whole.substr(0, whole.find('\0'));
}

/// The cause that errno holds, with advice where there is some.
std::string system_cause();

}  // namespace scan39::detail
