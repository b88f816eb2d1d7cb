#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "scan39/capture.hpp"

namespace scan39::program {

/// Plays a file at its own pace, so that it can stand in for a camera.
class Playback {
 public:
  /// With `holds_picture`, a file of one frame is shown for ever.
  explicit Playback(bool holds_picture) : holds_picture_(holds_picture) {}

  /// As Capture::read(), with `waiting` until the next frame is due.
  CaptureStatus read(Capture& capture, CapturedFrame& frame);

 private:
  bool holds_picture_;
  std::int64_t frames_ = 0;
  CapturedFrame next_;
  bool has_next_ = false;
  /// When the file's time was 0.
  std::optional<std::chrono::steady_clock::time_point> start_;
};

}  // namespace scan39::program
