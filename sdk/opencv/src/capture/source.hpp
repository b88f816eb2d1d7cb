#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <opencv2/core.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "capture/recollection.hpp"
#include "scan39/capture.hpp"
#include "scan39/error.hpp"

namespace scan39::detail {

using Clock = std::chrono::steady_clock;

enum class SourceKind { camera, file, sequence, url, gstreamer, pipe };

inline constexpr std::string_view kStandardInput = "-";

/// What the first opening of a camera found, so that it can be found and set up again.
struct KnownCamera {
  std::string name;
  std::string bus;
  /// What tells it from the other nodes of its device.
  std::string node;
  std::string fourcc;
  int width = 0;
  int height = 0;
  double fps = 0;
};

/// All that it takes to open a source.
struct Request {
  std::string name;
  SourceKind kind = SourceKind::file;
  CaptureOptions options;
  std::optional<KnownCamera> camera{};
  /// Where the bytes of a video come from if not by its name: as Pipe::read().
  std::function<std::size_t(std::span<std::uint8_t> room)> read_pipe{};
  /// Shared by all openings of the source.
  std::shared_ptr<Recollection> recollection = std::make_shared<Recollection>();
};

/// What passes between a source, which may block on its own thread, and the caller who waits for it.
class Progress {
 public:
  explicit Progress(std::chrono::milliseconds timeout) : timeout_(timeout) {}

  /// Starts the time-out afresh, after a sign of life.
  void renew() { allow(timeout_); }
  /// The same for a step that may take longer than the time-out.
  void allow(Clock::duration time) { deadline_ = Clock::now() + std::max<Clock::duration>(time, timeout_); }
  [[nodiscard]] bool overdue() const { return Clock::now() > deadline_.load(); }

  /// Nobody waits any more, so the source should return as soon as it can.
  std::atomic<bool> abandoned = false;
  /// The source's silence may be a wait for a trigger.
  std::atomic<bool> may_idle = false;
  /// A source that was taken for live has proved to have an end, which was reached.
  std::atomic<bool> finished = false;
  std::atomic<std::int64_t> dropped = 0;
  /// Frames that were given with their damaged parts painted over.
  std::atomic<std::int64_t> partly_hidden = 0;
  /// Only the source's thread touches them during a call, and only the caller's in between.
  std::vector<std::string> notices;

 private:
  std::chrono::milliseconds timeout_;
  std::atomic<Clock::time_point> deadline_{};
};

struct SourceFrame {
  cv::Mat pixels{};
  PixelFormat format = PixelFormat::bgr;
  /// Of a file, since its start. Of a live source, on the Clock. Empty where the source does not say.
  std::optional<std::chrono::nanoseconds> time{};
};

struct SourceFacts {
  bool live = false;
  /// 0 where the source does not say.
  double fps = 0;
  std::optional<KnownCamera> camera{};
};

/// An open source. It is made, used and destroyed on one thread, and its errors leave out its name.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  [[nodiscard]] virtual SourceFacts facts() const = 0;
  /// Waits for a frame. Nothing at the end, or once it is abandoned. Throws Error when it has failed.
  virtual std::optional<SourceFrame> read() = 0;
};

[[noreturn]] inline void fail(const std::string& cause) { throw Error(ErrorCode::io, cause); }

/// Throws Error for a name that is no source.
SourceKind kind_of(const std::string& name);

/// Whether a file is one of SDP, which only tells where a stream arrives.
inline bool is_description(std::string_view name) { return name.ends_with(".sdp"); }

/// Whether a GStreamer pipeline runs by itself and never ends, as far as its text tells.
bool is_live_pipeline(const std::string& pipeline);

/// With the best of the following that this build has. Each throws Error, and keeps both references.
std::unique_ptr<Source> open_source(const Request& request, Progress& progress);
std::unique_ptr<Source> open_v4l2(const Request& request, Progress& progress);
std::unique_ptr<Source> open_ffmpeg(const Request& request, Progress& progress);
std::unique_ptr<Source> open_gstreamer(const Request& request, Progress& progress);
std::unique_ptr<Source> open_pipe(const Request& request, Progress& progress);
std::unique_ptr<Source> open_opencv(const Request& request, Progress& progress);

/// The URL with `password` after its user, if it names a user and no password.
std::string with_password(const std::string& url, const std::string& password);

}  // namespace scan39::detail
