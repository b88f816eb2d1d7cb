#pragma once

#include "scan39/capture.hpp"
#include "scenes/scene.hpp"

namespace scan39::program {

/// A conveyor, drawn frame by frame. Its last three labels are one message with message append.
class Demo {
 public:
  static constexpr double kFps = 30;
  static constexpr int kWidth = 960;
  static constexpr int kHeight = 540;

  Demo();

  /// As Capture::read(); the frames are BGR.
  [[nodiscard]] CaptureStatus read(CapturedFrame& frame);

 private:
  scenes::Backdrop backdrop_;
  int next_frame_ = 0;
};

}  // namespace scan39::program
