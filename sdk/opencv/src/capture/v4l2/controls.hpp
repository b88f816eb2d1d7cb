#pragma once

#include <string>
#include <vector>

#include "capture/v4l2/device.hpp"
#include "scan39/cameras.hpp"

namespace scan39::detail {

struct Control : CameraControl {
  std::uint32_t id = 0;
};

/// Those whose value is a number of 32 bits: integers, switches, menus, masks and buttons.
std::vector<Control> list_controls(const Device& device);

/// The controls that were set on a camera, which would otherwise keep them for its next user.
class ChangedControls {
 public:
  /// `device` must outlive this.
  explicit ChangedControls(const Device& device) : device_(device) {}
  ChangedControls(const ChangedControls&) = delete;
  ChangedControls& operator=(const ChangedControls&) = delete;
  /// Puts them back, the last first: a value can be set only while its automatic is off.
  ~ChangedControls();

  /// Sets the controls among the options, and adds a notice for each that took another value. Throws Error
  /// for one that the camera lacks or refuses.
  void set(const CaptureOptions& options, std::vector<std::string>& notices);

 private:
  const Device& device_;
  std::vector<v4l2_control> earlier_;
};

}  // namespace scan39::detail
