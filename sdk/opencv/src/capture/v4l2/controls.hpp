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

/// Sets the controls among the options, and adds a notice for each that took another value. Throws Error for
/// one that the camera lacks or refuses.
void set_controls(const Device& device, const CaptureOptions& options, std::vector<std::string>& notices);

}  // namespace scan39::detail
