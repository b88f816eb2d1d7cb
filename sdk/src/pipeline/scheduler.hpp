#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "pipeline/camera.hpp"
#include "pipeline/cycle_queue.hpp"
#include "pipeline/meter.hpp"
#include "pipeline/result_queue.hpp"
#include "scan39/pipeline.hpp"
#include "support/workers.hpp"

namespace scan39::detail {

/// A frame on its way through the pipeline.
struct Job {
  FrameView frame;
  std::chrono::nanoseconds timestamp{};
  std::chrono::steady_clock::time_point submitted{};
  /// Holds the pixels of a copied frame; a lent one has `release`.
  std::vector<std::uint8_t> pixels{};
  std::function<void()> release{};
  std::int64_t number = 0;
  /// The read cycle that was open when it came.
  std::optional<std::int64_t> cycle{};
};

/// What the pipeline keeps for one camera.
struct Feed {
  Feed(int number, const StreamOptions& options, const std::shared_ptr<Workers>& workers,
       const std::shared_ptr<Suppressor>& suppressor)
      : index(number), channel(options.reader.channel), camera(options, workers, number, suppressor) {}

  int index;
  Channel channel;
  /// Guards `camera`. It is taken before the scheduler's mutex.
  std::mutex decoding;
  Camera camera;

  // The rest is guarded by the scheduler's mutex.

  /// The newest frame, after the last one of each cycle that has closed.
  std::vector<Job> waiting;
  /// The first cycle whose labels it has not ended.
  std::int64_t cycle = 0;
  /// The lowest goes next. A newer frame inherits it, so a fast camera gains nothing and loses nothing.
  std::uint64_t turn = 0;
  /// A thread is decoding its frame or delivering the result.
  bool busy = false;
  bool finished = false;
  std::vector<std::vector<std::uint8_t>> spare_pixels;
  std::string append_buffer;
  Statistics counts;
  Meter meter;
};

/// Gives the cameras' frames to threads in turn, and the results to the caller.
///
/// Its own threads sleep until a frame comes and then do the work inside the shared TBB arena. Tasks enqueued
/// there would not do: TBB keeps one core for an application thread, and a callback that blocks would take a
/// worker from the whole process. The caller's functions never run under a lock that a member needs.
class Scheduler {
 public:
  /// `cameras` are valid.
  Scheduler(const std::vector<StreamOptions>& cameras, Pipeline::Callback on_result);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler();

  /// Throws Error when there is no such camera.
  Feed& feed(int camera);
  /// Memory that an earlier frame was copied into, if there is any.
  std::vector<std::uint8_t> spare_pixels(Feed& feed);
  bool offer(Feed& feed, Job job);
  bool trigger(std::uint64_t token);
  void end_cycle();

  std::optional<PipelineResult> poll(std::chrono::milliseconds timeout);
  void wait(Feed& feed);
  void stop();

  /// Runs `action` on the camera's stream between two frames. Throws Error when a validator asks.
  void with_stream(Feed& feed, const std::function<void(Stream&)>& action);
  std::string append_buffer(Feed& feed);
  Statistics statistics(Feed& feed);

 private:
  void work();
  void sleep(std::unique_lock<std::mutex>& lock);
  [[nodiscard]] bool must_end_cycle(const Feed& feed) const;
  [[nodiscard]] bool has_work(const Feed& feed) const;
  [[nodiscard]] Feed* next_feed();
  [[nodiscard]] bool all_finished() const;
  PipelineResult decode(Feed& feed, Job& job);
  PipelineResult end_cycle(Feed& feed);
  PipelineResult finish(Feed& feed);
  void retire(Feed& feed, Job& job);
  void deliver(Feed& feed, PipelineResult result);
  template <class Call>
  void call_out(Feed& feed, const Call& call);
  void join();

  Pipeline::Callback on_result_;
  std::shared_ptr<Workers> workers_;
  std::deque<Feed> feeds_;

  std::mutex mutex_;
  std::condition_variable work_came_;
  std::condition_variable work_done_;
  ResultQueue results_;
  CycleQueue cycles_;
  std::uint64_t turns_ = 0;
  bool stopping_ = false;

  /// Keeps the callback from running twice at the same time.
  std::mutex delivering_;
  std::vector<std::thread> threads_;
};

}  // namespace scan39::detail
