#include "scan39/capture.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <thread>
#include <utility>

#include "capture/connection.hpp"
#include "scan39/error.hpp"

namespace scan39 {
namespace {

using detail::Clock;
using detail::kCancelInterval;
using detail::SourceFrame;

/// The longest that read() takes while a source is away.
constexpr std::chrono::milliseconds kNap{100};
constexpr std::chrono::milliseconds kLongestTime = std::chrono::hours(24);
/// A time-out that never comes, and that the clock can still add.
constexpr std::chrono::milliseconds kForEver = std::chrono::years(100);
constexpr double kDefaultFps = 30;
/// A higher rate is a container's time base, not a camera's.
constexpr double kHighestFps = 10'000;

CaptureOptions validated(CaptureOptions options) {
  const auto require = [](bool holds, const char* cause) {
    if (!holds) throw OptionError(ErrorCode::invalid_argument, cause);
  };
  require(options.width >= 0 && options.height >= 0, "`width` and `height` must not be negative");
  require(options.fps == 0 || (options.fps >= 0.001 && std::isfinite(options.fps)),
          "`fps` must be 0 or at least 0.001");
  require(options.fourcc.empty() || options.fourcc.size() == 4,
          "`fourcc` must have four characters, as YUYV has");
  require(options.first_retry.count() > 0 && options.first_retry <= options.longest_retry &&
              options.longest_retry <= kLongestTime,
          "`first_retry` must be positive and at most `longest_retry`, which is at most a day");
  require(options.timeout.count() > 0, "`timeout` must be positive");
  require(!options.exposure || (*options.exposure > 0 && *options.exposure <= kLongestTime.count()),
          "`exposure` must be positive and at most a day");
  options.timeout = std::min(options.timeout, kForEver);
  return options;
}

bool sets_controls(const CaptureOptions& options) {
  return options.exposure || options.gain || options.focus || !options.controls.empty();
}

}  // namespace

class Capture::State {
 public:
  State(const std::string& name, CaptureOptions options)
      : on_notice_(std::exchange(options.on_notice, nullptr)),
        asks_to_cancel_(std::exchange(options.cancelled, nullptr)),
        request_{.name = name, .options = std::move(options)} {
    try {
      request_.kind = detail::kind_of(name);
      // A pipe cannot be opened again, so where silence is to be expected it is no fault.
      if (name == detail::kStandardInput ||
          (request_.kind == detail::SourceKind::pipe && request_.options.triggered))
        request_.options.timeout = kForEver;
      connection_.emplace(request_);
      const Wait wait = await(Clock::time_point::max());
      if (wait != Wait::returned) detail::fail(wait == Wait::overdue ? silence() : "it was cancelled");
      take();
    } catch (const Error& error) {
      disconnect();
      throw Error(error.code(), "cannot open " + mask_password(name) + ": " + error.what());
    }
    live_ = connection_->facts().live;
    request_.camera = connection_->facts().camera;
    take_rate();
    if (!request_.camera && sets_controls(request_.options)) notify("it has no controls that could be set");
  }

  CaptureStatus read(CapturedFrame& frame) {
    if (ended_ || is_cancelled()) return CaptureStatus::ended;
    if (!live_) return read_file(frame);
    if (retry_at_) return retry();
    if (!first_back_) return read_live(frame);
    frame = *std::exchange(first_back_, std::nullopt);
    return CaptureStatus::frame;
  }

  void cancel() { cancelled_ = true; }
  [[nodiscard]] std::int64_t dropped() const { return dropped_; }
  [[nodiscard]] bool live() const { return live_; }
  [[nodiscard]] double fps() const { return fps_; }

 private:
  enum class Wait { returned, overdue, cancelled, pending };

  bool is_cancelled() {
    if (asks_to_cancel_ && asks_to_cancel_()) cancelled_ = true;
    return cancelled_;
  }

  void disconnect() {
    if (connection_) connection_->close([this] { return is_cancelled(); });
    connection_.reset();
  }

  /// Waits for the connection's call, and starts a read if there is none.
  Wait await(Clock::time_point until) {
    if (!connection_->busy()) connection_->start_reading();
    for (;;) {
      const bool returned = connection_->wait(kCancelInterval);
      dropped_ += connection_->progress().dropped.exchange(0);
      if (returned) return Wait::returned;
      if (is_cancelled()) return Wait::cancelled;
      if (connection_->progress().overdue()) return Wait::overdue;
      if (Clock::now() >= until) return Wait::pending;
    }
  }

  std::optional<SourceFrame> take() {
    for (const std::string& notice : std::exchange(connection_->progress().notices, {})) notify(notice);
    return connection_->take();
  }

  /// Says the same thing only once in a row, since a source that is away fails again and again.
  void notify(const std::string& notice) {
    if (on_notice_ && std::exchange(last_notice_, notice) != notice) on_notice_(notice);
  }

  void take_rate() {
    fps_ = connection_->facts().fps;
    if (!(fps_ > 0 && fps_ <= kHighestFps))
      fps_ = request_.options.fps > 0 ? request_.options.fps : kDefaultFps;
  }

  [[nodiscard]] std::string silence() const {
    return "it was silent for " + std::to_string(request_.options.timeout.count()) + " ms";
  }

  /// Whether a silence that has outlasted the time-out is harmless. It then starts afresh.
  bool bear_silence() {
    if (!request_.options.triggered && !connection_->progress().may_idle) return false;
    connection_->progress().renew();
    if (!request_.options.triggered) notify("it sends no frames, and is taken to wait for a trigger");
    return true;
  }

  CapturedFrame take_live_frame() {
    std::optional<SourceFrame> frame = take();
    if (!frame) detail::fail("the stream has ended");
    const Clock::time_point taken = frame->time ? Clock::time_point(*frame->time) : Clock::now();
    return {std::move(frame->pixels), frame->format, std::max(taken, start_) - start_};
  }

  CaptureStatus read_live(CapturedFrame& frame) {
    try {
      const Wait wait = await(Clock::time_point::max());
      if (wait == Wait::cancelled) return CaptureStatus::ended;
      if (wait == Wait::overdue && bear_silence()) return CaptureStatus::idle;
      if (wait == Wait::overdue) detail::fail(silence());
      frame = take_live_frame();
      return CaptureStatus::frame;
    } catch (const Error& error) {
      back_off(request_.options.first_retry, error);
      return CaptureStatus::lost;
    }
  }

  void back_off(std::chrono::milliseconds pause, const Error& cause) {
    disconnect();
    pause_ = std::min(pause, request_.options.longest_retry);
    retry_at_ = Clock::now() + pause_;
    notify(cause.what());
  }

  CaptureStatus retry() {
    const Clock::time_point until = Clock::now() + kNap;
    if (!connection_) {
      while (Clock::now() < std::min(*retry_at_, until) && !is_cancelled())
        std::this_thread::sleep_until(std::min(*retry_at_, Clock::now() + kCancelInterval));
      if (is_cancelled()) return CaptureStatus::ended;
      if (Clock::now() < *retry_at_) return CaptureStatus::waiting;
      connection_.emplace(request_);
      reopened_ = false;
    }
    try {
      if (!comes_back(until)) return is_cancelled() ? CaptureStatus::ended : CaptureStatus::waiting;
    } catch (const Error& error) {
      ended_ = connection_->progress().finished;
      if (ended_) return CaptureStatus::ended;
      back_off(pause_ * 2, error);
      return CaptureStatus::waiting;
    }
    retry_at_.reset();
    last_notice_.clear();
    take_rate();
    return CaptureStatus::restored;
  }

  /// A source is back once it gives a frame, or is open and idle. One that opens and fails again stays away.
  bool comes_back(Clock::time_point until) {
    for (;; reopened_ = true) {
      const Wait wait = await(until);
      if (wait == Wait::overdue && !(reopened_ && bear_silence())) detail::fail(silence());
      if (wait != Wait::returned) return wait == Wait::overdue;
      if (reopened_) break;
      take();
    }
    first_back_ = take_live_frame();
    return true;
  }

  CaptureStatus read_file(CapturedFrame& frame) {
    std::optional<SourceFrame> next;
    try {
      const Wait wait = await(Clock::time_point::max());
      if (wait == Wait::cancelled) return CaptureStatus::ended;
      if (wait == Wait::overdue) detail::fail(silence());
      next = take();
    } catch (const Error& error) {
      const bool is_unopened = request_.kind == detail::SourceKind::pipe && frames_ == 0;
      end_file((is_unopened ? "cannot be read: " : "is cut short: ") + std::string(error.what()));
    }
    if (frames_ == 0) take_rate();
    if (!next && frames_ == 0) end_file("holds no frame that can be decoded");
    if (!next) {
      ended_ = true;
      if (dropped_ > 0) notify("damaged frames that were left out: " + std::to_string(dropped_));
      if (const std::int64_t count = connection_->progress().partly_hidden; count > 0)
        notify("frames whose damaged parts were left out: " + std::to_string(count));
      return CaptureStatus::ended;
    }
    // A frame without a time of its own, or out of order, comes one step after the last.
    const std::chrono::duration<double> stated = next->time.value_or(std::chrono::nanoseconds());
    position_ =
        frames_++ == 0 || stated > position_ ? stated : position_ + std::chrono::duration<double>(1 / fps_);
    frame = {std::move(next->pixels), next->format, std::chrono::round<std::chrono::nanoseconds>(position_)};
    return CaptureStatus::frame;
  }

  [[noreturn]] void end_file(const std::string& fault) {
    ended_ = true;
    detail::fail(mask_password(request_.name) + " " + fault);
  }

  std::function<void(const std::string&)> on_notice_;
  std::function<bool()> asks_to_cancel_;
  detail::Request request_;
  std::string last_notice_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<std::int64_t> dropped_ = 0;
  bool live_ = false;
  double fps_ = 0;
  Clock::time_point start_ = Clock::now();
  /// Empty between two attempts to open a source that is away.
  std::optional<detail::Connection> connection_;

  /// Set while the source is away.
  std::optional<Clock::time_point> retry_at_;
  std::chrono::milliseconds pause_{};
  bool reopened_ = false;
  std::optional<CapturedFrame> first_back_;

  std::int64_t frames_ = 0;
  std::chrono::duration<double> position_{};
  bool ended_ = false;
};

Capture::Capture(const std::string& source, const CaptureOptions& options)
    : state_(std::make_unique<State>(source, validated(options))) {}
Capture::Capture(Capture&& other) noexcept = default;
Capture& Capture::operator=(Capture&& other) noexcept = default;
Capture::~Capture() = default;

CaptureStatus Capture::read(CapturedFrame& frame) { return state_->read(frame); }
void Capture::cancel() noexcept { state_->cancel(); }
std::int64_t Capture::dropped() const noexcept { return state_->dropped(); }
bool Capture::live() const noexcept { return state_->live(); }
double Capture::fps() const noexcept { return state_->fps(); }

}  // namespace scan39
