#pragma once

#include <deque>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>
#include <vector>

#include "scan39/events.hpp"
#include "scan39/pipeline.hpp"

namespace scan39::program {

/// What the viewer knows, apart from the frame.
struct ViewerState {
  std::string source;
  /// Such as "paused", or empty.
  std::string notice;
  StreamResult latest;
  Statistics statistics;
  /// Frames shown in a second.
  double frame_rate = 0;
  /// None without message append.
  std::optional<std::string> append_buffer;
  /// Messages, no-reads of Code 39 and segments that came to nothing, newest first.
  std::deque<Event> recent;
  bool show_regions = false;

  void remember(const std::vector<Event>& events);
};

/// Draws the frame with its labels, and beside it a panel of messages and statistics.
class Dashboard {
 public:
  /// All pictures have the size that suits the first frame, as a video's must.
  explicit Dashboard(cv::Size first_frame);

  [[nodiscard]] cv::Mat draw(const cv::Mat& frame, const ViewerState& state) const;

 private:
  cv::Size stage_;
};

}  // namespace scan39::program
