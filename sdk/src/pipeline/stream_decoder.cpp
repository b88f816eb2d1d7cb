#include "pipeline/camera.hpp"
#include "scan39/stream.hpp"

namespace scan39 {

struct StreamDecoder::State {
  explicit State(const StreamOptions& valid)
      : camera(valid, std::make_shared<detail::Workers>(valid.reader.threads)) {}
  detail::Camera camera;
  std::int64_t frames = 0;
};

StreamDecoder::StreamDecoder(const StreamOptions& options) {
  validate(options);
  state_ = std::make_unique<State>(options);
}

StreamDecoder::StreamDecoder(StreamDecoder&& other) noexcept = default;
StreamDecoder& StreamDecoder::operator=(StreamDecoder&& other) noexcept = default;
StreamDecoder::~StreamDecoder() = default;

StreamResult StreamDecoder::push(const FrameView& frame, std::chrono::nanoseconds timestamp) {
  StreamResult result = state_->camera.decode(frame, state_->frames++, timestamp);
  detail::describe_frame(frame, result);
  return result;
}

StreamResult StreamDecoder::finish() {
  state_->camera.stream().refuse_validator();
  state_->frames = 0;
  return state_->camera.stream().finish();
}

const std::string& StreamDecoder::append_buffer() const noexcept {
  return state_->camera.stream().append_buffer();
}
std::optional<Event> StreamDecoder::flush_append() { return state_->camera.stream().flush_append(); }
void StreamDecoder::clear_append() { state_->camera.stream().clear_append(); }
const StreamOptions& StreamDecoder::options() const noexcept { return state_->camera.stream().options(); }

}  // namespace scan39
