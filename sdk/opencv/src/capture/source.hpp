#pragma once

#include <cstdint>
#include <opencv2/videoio.hpp>
#include <string>

#include "scan39/capture.hpp"

namespace scan39::detail {

/// One source of OpenCV's, opened in the way that its name calls for.
class Source {
 public:
  /// Throws Error for a file that is not there.
  Source(std::string name, CaptureOptions options);

  bool open();
  void close() { video_.release(); }
  /// Fills in the pixels and their format. False at the end, and when the source has failed.
  bool read(CapturedFrame& frame);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// As found by the last open() that succeeded.
  [[nodiscard]] bool live() const { return live_; }
  [[nodiscard]] double fps() const { return fps_; }
  /// The frames that a file claims to hold, or 0 where its format has no such number.
  [[nodiscard]] double stated_frames() const;
  /// A file's own time for the last frame, or 0.
  [[nodiscard]] double position_ms() const;

 private:
  enum class Kind { camera_index, device, file, sequence, url, gstreamer };
  static Kind kind_of(const std::string& name);
  bool open_backend();
  void configure_camera();
  bool grab(cv::Mat& pixels);

  std::string name_;
  CaptureOptions options_;
  Kind kind_;
  cv::VideoCapture video_;
  bool live_ = false;
  double fps_ = 0;
  /// The layout of frames that come unconverted, or empty.
  std::string fourcc_;
};

}  // namespace scan39::detail
