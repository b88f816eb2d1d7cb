#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <string>

#include "common/event_printer.hpp"
#include "common/recorder.hpp"
#include "viewer/dashboard.hpp"
#include "viewer/feed.hpp"
#include "viewer/window.hpp"

namespace scan39::program {

struct ViewerOptions {
  StreamOptions stream;
  /// The video to write, or empty.
  std::string record;
  bool no_window = false;
  bool show_regions = false;
};

/// Shows and records one source until it ends or the user quits.
class Viewer {
 public:
  Viewer(FrameSource source, const ViewerOptions& options, EventPrinter& printer);
  void run();

 private:
  using Clock = std::chrono::steady_clock;

  void step();
  void take(const std::vector<Event>& events);
  void count_frame();
  cv::Mat draw();
  /// Handles keys until the next frame is due. False when the user quits.
  bool wait();
  bool obey(Window::Request request);

  ViewerOptions options_;
  EventPrinter& printer_;
  std::optional<Window> window_;
  Feed feed_;
  std::optional<Dashboard> dashboard_;
  std::optional<Recorder> recorder_;
  ViewerState state_;
  cv::Mat frame_;
  bool paused_ = false;
  /// When the frames of the last second were shown.
  std::deque<Clock::time_point> shown_at_;
  /// When a file's next frame is to be read.
  Clock::time_point due_ = Clock::now();
};

}  // namespace scan39::program
