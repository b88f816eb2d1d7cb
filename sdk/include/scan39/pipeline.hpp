#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "scan39/events.hpp"
#include "scan39/export.hpp"
#include "scan39/frame.hpp"
#include "scan39/stream.hpp"
#include "scan39/trace.hpp"

namespace scan39 {

/// What one frame of one camera brought. Dropped frames have numbers too, and no result.
struct PipelineResult : StreamResult {
  int camera = 0;
  /// From submit() or lend() to this result.
  std::chrono::nanoseconds latency{};
  /// Why the frame could not be decoded, or empty.
  std::string error{};
};

/// Of one camera.
struct Statistics {
  /// Frames that were taken. Each ends as decoded, dropped or failed.
  std::int64_t frames = 0;
  std::int64_t decoded = 0;
  /// Replaced by a newer frame while they waited.
  std::int64_t dropped = 0;
  /// See PipelineResult::error.
  std::int64_t failed = 0;
  std::int64_t messages = 0;
  /// Exceptions that the result callback or a release function threw, and what the last one said.
  std::int64_t callback_errors = 0;
  std::string last_callback_error{};
  /// Percentiles of PipelineResult::latency over the last 1024 results.
  std::chrono::nanoseconds latency_p50{};
  std::chrono::nanoseconds latency_p95{};
  std::chrono::nanoseconds latency_p99{};
  /// The mean for a frame, over the same results.
  StageTimes times{};
};

/// Decodes live cameras in the background. Each has room for one waiting frame, and the newest wins; the
/// cameras take turns on one set of threads. Each camera's results come in order.
/// Any thread may call any member at any time, the callback too. Only the destructor must not run in the
/// callback or beside another call.
/// A forked child cannot use its parent's Pipeline: there stop() and the destructor do nothing, and all other
/// members throw Error.
class SCAN39_API Pipeline {
 public:
  /// Runs on one of the pipeline's threads, never twice at the same time. Decoding waits for it, so a slow
  /// one costs frames. What it throws is counted in the Statistics.
  using Callback = std::function<void(const PipelineResult& result)>;

  /// One camera. Without a callback, results wait for poll(). Throws Error when validate(options) does.
  explicit Pipeline(const StreamOptions& options = {}, Callback on_result = {});
  /// A camera for each element, numbered from 0. They must agree on ReaderOptions::threads,
  /// StreamOptions::cycle and `expect`, which they share.
  explicit Pipeline(const std::vector<StreamOptions>& cameras, Callback on_result = {});
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  /// Calls stop().
  ~Pipeline();

  /// Copies the frame and returns; it never waits for decoding. False after stop().
  /// Like every call with a `camera`, it throws Error when there is no such one.
  bool submit(const FrameView& frame, std::chrono::nanoseconds timestamp, int camera = 0);

  /// The same without a copy. The pixels must stay until `release` is called, which happens exactly once,
  /// on any thread and perhaps within this call, even if it returns false or throws. Once a call has
  /// returned, the pipeline holds at most two frames of that camera, and one for each cycle that has
  /// closed and has no result yet.
  bool lend(const FrameView& frame, std::chrono::nanoseconds timestamp, std::function<void()> release,
            int camera = 0);

  /// The oldest result, waiting up to `timeout` for one. Once limits::kMaxQueuedResults wait, those without
  /// events make room; when all have events, decoding pauses. No event is ever discarded.
  [[nodiscard]] std::optional<PipelineResult> poll(std::chrono::milliseconds timeout = {});

  /// Waits until the camera's frames have their results, or decoding has paused for poll(). Calling it
  /// after each submit() decodes a file without drops. In the callback it returns at once.
  void wait(int camera = 0);

  /// Takes no more frames, decodes those that wait, and gives each camera a last result as
  /// StreamDecoder::finish() does. It returns when that is done, or at once in the callback. It is not for
  /// signal handlers: let those set a flag.
  void stop();

  /// Opens a read cycle over the frames that any camera hands in from now on, and closes one that was open.
  /// The time limit runs on the steady clock, so it holds without frames. When a cycle closes, each camera
  /// gives a result without a frame, and the last of them has StreamResult::cycle. False after stop(). Throws
  /// Error without StreamOptions::cycle, and past limits::kMaxWaitingCycles.
  bool trigger(std::uint64_t token = 0);
  /// Closes the open cycle, if there is one. Its frames that wait are still decoded.
  void end_cycle();

  /// As in StreamDecoder. All but the first wait for the frame that is being decoded, and throw Error when a
  /// validator of this pipeline calls them.
  [[nodiscard]] std::string append_buffer(int camera = 0) const;
  [[nodiscard]] std::optional<Event> flush_append(int camera = 0);
  void clear_append(int camera = 0);
  void pause(int camera = 0);
  void resume(int camera = 0);
  void reset(int camera = 0);

  [[nodiscard]] Statistics statistics(int camera = 0) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace scan39
