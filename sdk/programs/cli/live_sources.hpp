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

/// Captures each source on a thread of its own, decodes them all in one Pipeline, and prints their events.
class LiveSources {
 public:
  /// There is at least one source.
  LiveSources(std::vector<LiveSource> sources, const StreamOptions& options);
  ~LiveSources();

  /// False once every source has failed, or printing has.
  [[nodiscard]] bool running() const { return capturing_ > 0 && !stopping_; }

  /// Decodes the frames that wait and prints the summaries. Throws what printing threw on other threads.
  void finish();

 private:
  void capture(int camera);
  void stop_capturing();
  void take(const PipelineResult& result);
  /// Runs `work`, and keeps what it throws for finish().
  void guarded(const std::function<void()>& work);

  std::vector<LiveSource> sources_;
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
