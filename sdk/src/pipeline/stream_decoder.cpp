#include <optional>

#include "pipeline/camera.hpp"
#include "scan39/stream.hpp"
#include "stream/cycle.hpp"

namespace scan39 {

struct StreamDecoder::State {
  explicit State(const StreamOptions& valid)
      : camera(valid, std::make_shared<detail::Workers>(valid.reader.threads)) {}

  /// Closes the open cycle, if there is one, and adds all that this brings to `result`.
  StreamResult close_cycle(CycleEnd end, StreamResult result = {}) {
    camera.stream().guard().refuse_reentry();
    if (!cycle) return result;
    const StreamResult last = camera.stream().end_cycle();
    cycle->add(last, 0, /*looked=*/false);
    result.frame = last.frame;
    result.timestamp = last.timestamp;
    result.events.insert(result.events.end(), last.events.begin(), last.events.end());
    result.paused = last.paused;
    result.cycle = cycle->answer(end);
    cycle.reset();
    return result;
  }

  detail::Camera camera;
  std::int64_t frames = 0;
  /// The open one, and the time since its first frame.
  std::optional<detail::Cycle> cycle;
  detail::StreamClock cycle_clock;
};

StreamDecoder::StreamDecoder(const StreamOptions& options) {
  validate(options);
  state_ = std::make_unique<State>(options);
}

StreamDecoder::StreamDecoder(StreamDecoder&& other) noexcept = default;
StreamDecoder& StreamDecoder::operator=(StreamDecoder&& other) noexcept = default;
StreamDecoder::~StreamDecoder() = default;

StreamResult StreamDecoder::push(const FrameView& frame, std::chrono::nanoseconds timestamp) {
  State& state = *state_;
  state.camera.stream().guard().refuse_reentry();
  state.cycle_clock.advance(timestamp);
  const bool in_time = state.cycle && state.cycle_clock.now() < options().cycle;
  StreamResult result = state.camera.decode(frame, state.frames++, timestamp, in_time);
  detail::describe_frame(frame, result);
  if (!state.cycle) return result;
  state.cycle->add(result, 0, !result.skipped);
  if (in_time && !state.cycle->is_complete()) return result;
  return state.close_cycle(in_time ? CycleEnd::count : CycleEnd::time_limit, std::move(result));
}

StreamResult StreamDecoder::finish() {
  detail::Stream& stream = state_->camera.stream();
  stream.guard().refuse_reentry();
  state_->frames = 0;
  // A validator's exception leaves a cycle open, so that its answer comes with the next call.
  StreamResult result = stream.finish();
  if (state_->cycle) state_->cycle->add(result, 0, /*looked=*/false);
  return state_->close_cycle(CycleEnd::stopped, std::move(result));
}

StreamResult StreamDecoder::trigger(std::uint64_t token) {
  detail::require_cycles(options());
  StreamResult result = state_->close_cycle(CycleEnd::trigger);
  state_->cycle.emplace(token, options().expect);
  state_->cycle_clock = {};
  return result;
}

StreamResult StreamDecoder::end_cycle() { return state_->close_cycle(CycleEnd::stopped); }
void StreamDecoder::pause() { state_->camera.stream().pause(); }
void StreamDecoder::resume() { state_->camera.stream().resume(); }
void StreamDecoder::reset() { state_->camera.stream().reset(); }

const std::string& StreamDecoder::append_buffer() const noexcept {
  return state_->camera.stream().append_buffer();
}
std::optional<Event> StreamDecoder::flush_append() { return state_->camera.stream().flush_append(); }
void StreamDecoder::clear_append() { state_->camera.stream().clear_append(); }
const StreamOptions& StreamDecoder::options() const noexcept { return state_->camera.stream().options(); }

}  // namespace scan39
