#include "scan39/capture.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <thread>
#include <utility>

#include "capture/source.hpp"
#include "scan39/error.hpp"

namespace scan39 {
namespace {

using Clock = std::chrono::steady_clock;
using Milliseconds = std::chrono::duration<double, std::milli>;

/// The longest that read() sleeps while a source is away.
constexpr std::chrono::milliseconds kNap{100};
constexpr std::chrono::milliseconds kLongestTime = std::chrono::hours(24);
/// A file's stated length is often an estimate. It is cut short only when it lacks this share of that, and
/// this many frames.
constexpr double kMissingShare = 0.1;
constexpr double kMissingFrames = 3;

const CaptureOptions& validated(const CaptureOptions& options) {
  const auto require = [](bool holds, const char* cause) {
    if (!holds) throw Error(ErrorCode::invalid_argument, cause);
  };
  require(options.width >= 0 && options.height >= 0, "width and height must not be negative");
  require(options.fps == 0 || (options.fps >= 0.001 && std::isfinite(options.fps)),
          "fps must be 0 or at least 0.001");
  require(options.fourcc.empty() || options.fourcc.size() == 4,
          "fourcc must have four characters, as YUYV has");
  require(options.first_retry.count() > 0 && options.first_retry <= options.longest_retry &&
              options.longest_retry <= kLongestTime,
          "first_retry must be positive and at most longest_retry, which is at most a day");
  require(options.timeout.count() > 0, "timeout must be positive");
  return options;
}

}  // namespace

class Capture::State {
 public:
  State(const std::string& name, const CaptureOptions& options) : options_(options), source_(name, options) {
    if (!source_.open()) {
      throw Error(ErrorCode::io, "cannot open " + name + ": it does not answer, is in use, or is no video");
    }
    live_ = source_.live();
  }

  CaptureStatus read(CapturedFrame& frame) {
    if (!live_) return read_file(frame);
    if (retry_at_) return retry();
    if (!first_back_.pixels.empty()) {
      frame = std::exchange(first_back_, {});
      return CaptureStatus::frame;
    }
    if (read_live(frame)) return CaptureStatus::frame;
    back_off(options_.first_retry);
    return CaptureStatus::lost;
  }

  [[nodiscard]] bool live() const { return live_; }
  [[nodiscard]] double fps() const { return source_.fps(); }

 private:
  bool read_live(CapturedFrame& frame) {
    if (!source_.read(frame)) return false;
    frame.timestamp = Clock::now() - start_;
    return true;
  }

  void back_off(std::chrono::milliseconds pause) {
    source_.close();
    pause_ = std::min(pause, options_.longest_retry);
    retry_at_ = Clock::now() + pause_;
  }

  /// A source is back once it gives a frame. One that opens and fails again stays away, and backs off.
  CaptureStatus retry() {
    std::this_thread::sleep_until(std::min(*retry_at_, Clock::now() + kNap));
    if (Clock::now() < *retry_at_) return CaptureStatus::waiting;
    if (!source_.open() || !read_live(first_back_)) {
      back_off(pause_ * 2);
      return CaptureStatus::waiting;
    }
    retry_at_.reset();
    return CaptureStatus::restored;
  }

  CaptureStatus read_file(CapturedFrame& frame) {
    if (ended_) return CaptureStatus::ended;
    if (!source_.read(frame)) {
      ended_ = true;
      check_complete();
      return CaptureStatus::ended;
    }
    // OpenCV has no time for the last frames of some codecs, nor for pictures.
    const double stated = source_.position_ms();
    position_ms_ = frames_++ == 0 || stated > position_ms_ ? stated : position_ms_ + 1000 / fps();
    frame.timestamp = std::chrono::round<std::chrono::nanoseconds>(Milliseconds(position_ms_));
    return CaptureStatus::frame;
  }

  void check_complete() const {
    if (frames_ == 0) throw Error(ErrorCode::io, source_.name() + " holds no frame that can be decoded");
    const double stated = source_.stated_frames();
    const double reached = std::max(static_cast<double>(frames_), position_ms_ * fps() / 1000 + 1);
    if (stated - reached >= std::max(kMissingFrames, kMissingShare * stated)) {
      throw Error(ErrorCode::io, source_.name() + " is cut short: it ends after " + std::to_string(frames_) +
                                     " of its " + std::to_string(std::llround(stated)) + " frames");
    }
  }

  CaptureOptions options_;
  detail::Source source_;
  bool live_ = false;

  Clock::time_point start_ = Clock::now();
  /// Set while the source is away.
  std::optional<Clock::time_point> retry_at_;
  std::chrono::milliseconds pause_{};
  CapturedFrame first_back_;

  std::int64_t frames_ = 0;
  double position_ms_ = 0;
  bool ended_ = false;
};

Capture::Capture(const std::string& source, const CaptureOptions& options)
    : state_(std::make_unique<State>(source, validated(options))) {}
Capture::Capture(Capture&& other) noexcept = default;
Capture& Capture::operator=(Capture&& other) noexcept = default;
Capture::~Capture() = default;

CaptureStatus Capture::read(CapturedFrame& frame) { return state_->read(frame); }
bool Capture::live() const noexcept { return state_->live(); }
double Capture::fps() const noexcept { return state_->fps(); }

}  // namespace scan39
