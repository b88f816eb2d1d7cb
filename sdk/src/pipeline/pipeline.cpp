#include "scan39/pipeline.hpp"

#ifndef _WIN32
#include <unistd.h>
#endif

#include <utility>

#include "pipeline/frame_copy.hpp"
#include "pipeline/scheduler.hpp"
#include "scan39/error.hpp"
#include "scan39/limits.hpp"

namespace scan39 {
namespace {

const std::vector<StreamOptions>& validated(const std::vector<StreamOptions>& cameras) {
  if (cameras.empty()) throw Error(ErrorCode::invalid_argument, "a pipeline needs at least one camera");
  if (std::ssize(cameras) > limits::kMaxCameras) {
    throw Error(ErrorCode::limit_exceeded, std::to_string(cameras.size()) +
                                               " cameras are past the limit of " +
                                               std::to_string(limits::kMaxCameras));
  }
  for (const StreamOptions& options : cameras) {
    validate(options);
    if (options.reader.threads != cameras.front().reader.threads) {
      throw Error(ErrorCode::invalid_argument, "threads differs between the cameras, which share them");
    }
    if (options.cycle != cameras.front().cycle || options.expect != cameras.front().expect)
      throw Error(ErrorCode::invalid_argument,
                  "cycle or expect differs between the cameras, which share each cycle");
  }
  return cameras;
}

/// Tells a forked child from its parent.
long process_id() {
#ifdef _WIN32
  return 0;
#else
  return getpid();
#endif
}

}  // namespace

/// A forked child has the scheduler's memory without its threads, and perhaps with its locks held.
class Pipeline::State {
 public:
  State(const std::vector<StreamOptions>& cameras, Callback on_result)
      : scheduler_(cameras, std::move(on_result)) {}

  [[nodiscard]] bool is_inherited() const { return process_id() != process_; }

  detail::Scheduler& scheduler() {
    if (is_inherited()) {
      throw Error(ErrorCode::invalid_argument,
                  "this Pipeline was made before a fork, and its threads are the parent's: make a new one in "
                  "the child");
    }
    return scheduler_;
  }

  void control(int camera, void (detail::Stream::*action)()) {
    scheduler().with_stream(scheduler().feed(camera), action);
  }

 private:
  long process_ = process_id();
  detail::Scheduler scheduler_;
};

Pipeline::Pipeline(const StreamOptions& options, Callback on_result)
    : Pipeline(std::vector{options}, std::move(on_result)) {}

Pipeline::Pipeline(const std::vector<StreamOptions>& cameras, Callback on_result)
    : state_(std::make_unique<State>(validated(cameras), std::move(on_result))) {}

// The last callbacks may still call members, so they must run before the state begins to go.
Pipeline::~Pipeline() {
  stop();
  if (!state_->is_inherited()) return;
  // Destroying it would wait for threads that this process does not have.
  [[maybe_unused]] const State* const abandoned = state_.release();
}

bool Pipeline::submit(const FrameView& frame, std::chrono::nanoseconds timestamp, int camera) {
  detail::Scheduler& scheduler = state_->scheduler();
  detail::Feed& feed = scheduler.feed(camera);
  detail::Job job{frame, timestamp, std::chrono::steady_clock::now(), scheduler.spare_pixels(feed)};
  job.frame = detail::copy_frame(frame, feed.channel, job.pixels);
  return scheduler.offer(feed, std::move(job));
}

bool Pipeline::lend(const FrameView& frame, std::chrono::nanoseconds timestamp, std::function<void()> release,
                    int camera) {
  detail::Feed* feed = nullptr;
  try {
    feed = &state_->scheduler().feed(camera);
  } catch (const Error&) {
    if (release) release();
    throw;
  }
  return state_->scheduler().offer(
      *feed, {frame, timestamp, std::chrono::steady_clock::now(), {}, std::move(release)});
}

std::optional<PipelineResult> Pipeline::poll(std::chrono::milliseconds timeout) {
  return state_->scheduler().poll(timeout);
}

void Pipeline::wait(int camera) {
  detail::Scheduler& scheduler = state_->scheduler();
  scheduler.wait(scheduler.feed(camera));
}

void Pipeline::stop() {
  if (!state_->is_inherited()) state_->scheduler().stop();
}

bool Pipeline::trigger(std::uint64_t token) { return state_->scheduler().trigger(token); }

void Pipeline::end_cycle() { state_->scheduler().end_cycle(); }

std::string Pipeline::append_buffer(int camera) const {
  detail::Scheduler& scheduler = state_->scheduler();
  return scheduler.append_buffer(scheduler.feed(camera));
}

std::optional<Event> Pipeline::flush_append(int camera) {
  detail::Scheduler& scheduler = state_->scheduler();
  std::optional<Event> event;
  scheduler.with_stream(scheduler.feed(camera),
                        [&](detail::Stream& stream) { event = stream.flush_append(); });
  return event;
}

void Pipeline::clear_append(int camera) { state_->control(camera, &detail::Stream::clear_append); }
void Pipeline::pause(int camera) { state_->control(camera, &detail::Stream::pause); }
void Pipeline::resume(int camera) { state_->control(camera, &detail::Stream::resume); }
void Pipeline::reset(int camera) { state_->control(camera, &detail::Stream::reset); }

Statistics Pipeline::statistics(int camera) const {
  detail::Scheduler& scheduler = state_->scheduler();
  return scheduler.statistics(scheduler.feed(camera));
}

}  // namespace scan39
