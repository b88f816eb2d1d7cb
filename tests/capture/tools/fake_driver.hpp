#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

// A V4L2 driver within the process, for one camera. A program that links or preloads it sees no other.
// Preloaded, it starts with a FakeCamera that sends the file $FAKE_CAMERA_FRAME over and over.
namespace scan39::testing {

struct FakeMode {
  std::string fourcc;
  int width = 0;
  int height = 0;
  /// The highest first.
  std::vector<int> rates{30};
};

struct FakeCamera {
  /// As a USB camera has them. It is in the first when it is plugged in.
  std::vector<FakeMode> modes{{"YUYV", 640, 480, {30, 15}},
                              {"YUYV", 1920, 1080, {5}},
                              {"MJPG", 640, 480, {120, 30}},
                              {"MJPG", 1920, 1080, {60, 30}},
                              {"H264", 1920, 1080}};
  /// In /dev/videoN.
  int number = 0;
  /// In bytes. 0 is not to say.
  int row_stride = 0;
  /// More than 0 makes the device multi-planar.
  int planes = 0;
  /// Only a media controller could make it stream.
  bool needs_media_controller = false;
  /// One switch for gain and exposure, in place of a USB camera's automatic exposure.
  bool has_autogain = false;
  /// Its YUV is BT.709 in the full range.
  bool full_709 = false;
};

struct FakeShot {
  /// For each plane.
  std::vector<std::string> bytes;
  /// Frames that the driver dropped before this one.
  int missed = 0;
  bool damaged = false;
  /// When it was taken. Empty is when it is fetched.
  std::optional<std::chrono::steady_clock::time_point> time{};
};

struct FakeState {
  /// Such as "YUYV 640x480 30".
  std::string mode;
  std::map<std::string, int> controls;
  int queued_buffers = 0;
  bool streaming = false;
};

/// It replaces any camera that there was, and has its default controls.
void plug_in(const FakeCamera& camera);
void unplug();
/// The frame waits until the camera streams and has a buffer for it.
void shoot(const FakeShot& shot);
FakeState fake_state();

}  // namespace scan39::testing
