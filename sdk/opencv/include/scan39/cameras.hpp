#pragma once

#include <string>
#include <vector>

#include "scan39/export.hpp"

namespace scan39 {

struct CameraSize {
  int width = 0;
  int height = 0;
  /// Frames a second, the highest first. Empty where the driver does not say.
  std::vector<double> rates{};
  /// Whether any rate between the first and the last can be had.
  bool rate_range = false;
};

struct CameraFormat {
  std::string fourcc;
  std::string description;
  /// Whether Capture can read it.
  bool readable = false;
  /// Empty where the driver does not say.
  std::vector<CameraSize> sizes{};
  /// Whether sizes between the first and the last can be had too.
  bool size_range = false;
};

struct CameraControl {
  struct Item {
    int value = 0;
    std::string name;
  };
  /// In lower case with underscores, as v4l2-ctl spells it.
  std::string name;
  int minimum = 0;
  int maximum = 0;
  int step = 1;
  int default_value = 0;
  int value = 0;
  bool read_only = false;
  /// The choices of a menu.
  std::vector<Item> items{};
};

struct CameraInfo {
  /// A source for Capture, such as "/dev/video0".
  std::string device;
  std::string name{};
  std::string driver{};
  /// Where it is plugged in.
  std::string bus{};
  /// The mode that it is in. The rate is 0 where the driver does not say.
  std::string fourcc{};
  int width = 0;
  int height = 0;
  double fps = 0;
  std::vector<CameraFormat> formats{};
  std::vector<CameraControl> controls{};
  /// Why the device cannot be asked, or empty. All but `device` is then empty.
  std::string error{};
};

/// Every V4L2 device that captures video, even one in use. Nothing is changed. Throws Error on a system
/// without V4L2.
SCAN39_OPENCV_API std::vector<CameraInfo> list_cameras();

}  // namespace scan39
