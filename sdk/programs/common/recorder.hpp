#pragma once

#include <chrono>
#include <cstdint>
#include <opencv2/videoio.hpp>
#include <string>

namespace scan39::program {

/// Writes BGR frames of one size to a video file, whose extension chooses the codec. Members throw Error.
class Recorder {
 public:
  Recorder(const std::string& path, cv::Size size, double fps);

  /// A frame is repeated to fill the time of those that were dropped before it.
  void write(const cv::Mat& frame, std::chrono::nanoseconds timestamp);

  /// Closes the file, and throws unless all frames are in it.
  void finish();

 private:
  std::string path_;
  double fps_;
  cv::VideoWriter writer_;
  std::int64_t frames_ = 0;
  /// The timestamp, in frame times, that the next frame of the file stands for.
  double next_time_ = 0;
};

}  // namespace scan39::program
