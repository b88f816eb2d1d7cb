#pragma once

#include <atomic>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "common/event_printer.hpp"
#include "scan39/capture.hpp"
#include "scan39/pipeline.hpp"

namespace scan39::program {

/// A Capture, or the demo.
struct FrameSource {
  std::function<CaptureStatus(CapturedFrame&)> read;
  bool live = false;
  double fps = 0;
  /// Ends a read that waits, from another thread. A live source has it.
  std::function<void()> cancel{};
  /// As Capture::dropped().
  std::function<std::int64_t()> dropped{};
};

/// Passes a source's frames through a Pipeline, and keeps the latest so that each result is drawn on the
/// frame that it came from. A live source has a thread; a file moves on by one frame with each advance().
class Feed {
 public:
  Feed(FrameSource source, const StreamOptions& options, EventPrinter& printer);

  /// The results since the last call, after a short wait for one. Throws what the source threw.
  std::vector<PipelineResult> advance();
  /// Stops the source and the pipeline, and gives the last results.
  std::vector<PipelineResult> finish();

  /// The pixels of a result's frame, or of the oldest that is kept.
  [[nodiscard]] cv::Mat frame(std::int64_t number);
  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] bool source_lost() const { return lost_; }
  [[nodiscard]] const FrameSource& source() const { return source_; }
  [[nodiscard]] Pipeline& pipeline() { return pipeline_; }

 private:
  void pump();
  void run_live(const std::stop_token& stop);
  std::vector<PipelineResult> collect(std::chrono::milliseconds timeout);

  FrameSource source_;
  EventPrinter& printer_;
  std::atomic<bool> ended_ = false;
  std::atomic<bool> lost_ = false;
  /// Guards the three members after it.
  std::mutex mutex_;
  std::deque<cv::Mat> frames_;
  std::int64_t first_number_ = 0;
  std::exception_ptr failure_;
  Pipeline pipeline_;
  std::jthread thread_;
};

}  // namespace scan39::program
