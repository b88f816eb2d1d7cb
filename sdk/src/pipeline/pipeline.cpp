#include "scan39/pipeline.hpp"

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
  }
  return cameras;
}

}  // namespace

class Pipeline::State : public detail::Scheduler {
 public:
  using Scheduler::Scheduler;
};

Pipeline::Pipeline(const StreamOptions& options, Callback on_result)
    : Pipeline(std::vector{options}, std::move(on_result)) {}

Pipeline::Pipeline(const std::vector<StreamOptions>& cameras, Callback on_result)
    : state_(std::make_unique<State>(validated(cameras), std::move(on_result))) {}

// The last callbacks may still call members, so they must run before the state begins to go.
Pipeline::~Pipeline() { stop(); }

bool Pipeline::submit(const FrameView& frame, std::chrono::nanoseconds timestamp, int camera) {
  detail::Lane& lane = state_->lane(camera);
  detail::Job job{frame, timestamp, std::chrono::steady_clock::now(), state_->spare_pixels(lane)};
  job.frame = detail::copy_frame(frame, lane.channel, job.pixels);
  return state_->offer(lane, std::move(job));
}

bool Pipeline::lend(const FrameView& frame, std::chrono::nanoseconds timestamp, std::function<void()> release,
                    int camera) {
  detail::Lane* lane = nullptr;
  try {
    lane = &state_->lane(camera);
  } catch (const Error&) {
    if (release) release();
    throw;
  }
  return state_->offer(*lane, {frame, timestamp, std::chrono::steady_clock::now(), {}, std::move(release)});
}

std::optional<PipelineResult> Pipeline::poll(std::chrono::milliseconds timeout) {
  return state_->poll(timeout);
}
void Pipeline::wait(int camera) { state_->wait(state_->lane(camera)); }
void Pipeline::stop() { state_->stop(); }

std::string Pipeline::append_buffer(int camera) const { return state_->append_buffer(state_->lane(camera)); }

std::optional<Event> Pipeline::flush_append(int camera) {
  std::optional<Event> event;
  state_->with_stream(state_->lane(camera), [&](detail::Stream& stream) { event = stream.flush_append(); });
  return event;
}

void Pipeline::clear_append(int camera) {
  state_->with_stream(state_->lane(camera), [](detail::Stream& stream) { stream.clear_append(); });
}

Statistics Pipeline::statistics(int camera) const { return state_->statistics(state_->lane(camera)); }

}  // namespace scan39
