#pragma once

#include <atomic>
#include <exception>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "common/event_printer.hpp"
#include "scan39/capture.hpp"
#include "scan39/pipeline.hpp"

namespace scan39::program {

struct LiveSource {
  Capture capture;
  EventPrinter* printer;
};

/// What a command does with its sources.
class SourceHandler {
 public:
  virtual ~SourceHandler() = default;
  /// On that source's thread. It must return now and then, with `waiting` if there is nothing else to say.
  virtual CaptureStatus read(int /*camera*/, Capture& capture, CapturedFrame& frame) {
    return capture.read(frame);
  }
  /// On one of the pipeline's threads, one call at a time.
  virtual void take(EventPrinter& printer, const PipelineResult& result) = 0;
};

/// Captures each source on a thread of its own, and decodes them all in one Pipeline. Only a live source
/// drops frames.
class LiveSources {
 public:
  /// There is at least one source. The handler outlives this.
  LiveSources(std::vector<LiveSource> sources, const StreamOptions& options, SourceHandler& handler);
  ~LiveSources();

  /// False once every source has ended or failed, or printing has.
  [[nodiscard]] bool running() const { return capturing_ > 0 && !stopping_; }
  [[nodiscard]] Pipeline& pipeline() { return pipeline_; }

  /// Decodes the frames that wait and prints the summaries. Throws what printing threw on other threads.
  void finish();

 private:
  void capture(int camera);
  void stop_capturing();
  void take(const PipelineResult& result);
  /// Runs `work`, and keeps what it throws for finish().
  void guarded(const std::function<void()>& work);

  std::vector<LiveSource> sources_;
  SourceHandler& handler_;
  /// For each camera, why its last frame failed. Only the pipeline's callback uses them.
  std::vector<std::string> frame_errors_;
  std::mutex failure_mutex_;
  std::exception_ptr failure_;
  std::atomic<bool> stopping_ = false;
  std::atomic<std::size_t> capturing_;
  Pipeline pipeline_;
  std::vector<std::jthread> threads_;
};

}  // namespace scan39::program
