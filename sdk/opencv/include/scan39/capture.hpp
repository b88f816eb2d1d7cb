#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scan39/export.hpp"
#include "scan39/frame.hpp"

namespace scan39 {

/// A value for one of the controls that list_cameras() shows.
struct ControlSetting {
  std::string name;
  /// A whole number, "on" or "off", or the name of a menu's item.
  std::string value;
};

struct CaptureOptions {
  /// What to ask a camera for; 0 or empty leaves its own choice. The nearest mode that it has is taken.
  int width = 0;
  int height = 0;
  /// Frames a second. It also times an image sequence, or a file that states no rate, which otherwise get 30.
  double fps = 0;
  /// The camera's pixel format as four characters, such as "YUYV", "GREY" or "MJPG".
  std::string fourcc{};
  /// Convert every frame to BGR, for showing it or for reading a Channel. Otherwise frames come as the
  /// source has them, or as their luma alone.
  bool colour = false;
  /// The pause before a lost source is opened again. It doubles with each failure, up to the longest.
  std::chrono::milliseconds first_retry{100};
  std::chrono::milliseconds longest_retry{2000};
  /// How long a source may be silent before it counts as lost, or as idle.
  std::chrono::milliseconds timeout{5000};
  /// Camera controls, which are set again whenever the camera returns. Each of the first three switches off
  /// its automatic. The exposure is in milliseconds; gain and focus are in the camera's own units.
  std::optional<double> exposure{};
  std::optional<int> gain{};
  std::optional<int> focus{};
  /// Set after those, in this order.
  std::vector<ControlSetting> controls{};
  /// The source sends frames only when something triggers it, so that silence never means that it is lost.
  bool triggered = false;
  /// For a URL that names a user and no password, as "rtsp://admin@camera/stream" does.
  std::string password{};
  /// Let FFmpeg write its warnings to standard error. Its level of logging is one for the whole process.
  bool verbose = false;
  /// Told what is no error but should be known, such as a mode other than the one asked for. It runs within
  /// the constructor and read().
  std::function<void(const std::string& notice)> on_notice{};
  /// Asked every 20 ms while the constructor or read() waits. True has the effect of Capture::cancel(), and
  /// makes the constructor throw.
  std::function<bool()> cancelled{};
};

struct CapturedFrame {
  /// Capture::read() never overwrites pixels that another cv::Mat shares, so a copy of this header keeps them
  /// for Pipeline::lend(). They may be a driver's or a decoder's own memory: clone them to draw on them.
  cv::Mat pixels{};
  PixelFormat format = PixelFormat::bgr;
  /// A file's own time. For a live source, the time since the Capture was made: when the driver took the
  /// frame, or else when it arrived.
  std::chrono::nanoseconds timestamp{};

  [[nodiscard]] FrameView view() const {
    return {pixels.data, pixels.cols, pixels.rows, format, static_cast<std::ptrdiff_t>(pixels.step[0])};
  }
};

enum class CaptureStatus {
  frame,     ///< The frame was filled.
  lost,      ///< A live source has just disappeared.
  waiting,   ///< It is still away.
  restored,  ///< It is back; frames follow.
  ended,     ///< A file has no more frames, or the Capture was cancelled.
  idle,      ///< A camera that may be waiting for a trigger has sent nothing for `timeout`. It is not lost.
};

/// Frames from cameras, files and networks. One thread may use a Capture at a time, except as noted.
class SCAN39_OPENCV_API Capture {
 public:
  /// `source` is a camera index, a device, a video file, an image sequence such as "frame%03d.png", a URL,
  /// a GStreamer pipeline, or a pipe with a video or a run of pictures; "-" is standard input. Throws Error
  /// when it cannot be opened or an option is out of range.
  explicit Capture(const std::string& source, const CaptureOptions& options = {});
  Capture(Capture&& other) noexcept;
  Capture& operator=(Capture&& other) noexcept;
  ~Capture();

  /// Waits for the next frame. While a source is away it returns `waiting` after each attempt to open it and
  /// ten times a second, so that the caller can stop. Throws Error when a file holds no frame or
  /// is cut short.
  [[nodiscard]] CaptureStatus read(CapturedFrame& frame);

  /// Makes a read() that waits, and every later one, return `ended`. Any thread or a signal handler may call
  /// it.
  void cancel() noexcept;

  /// Frames that the driver dropped, or that came damaged and were left out. Any thread may ask.
  [[nodiscard]] std::int64_t dropped() const noexcept;

  /// Whether the source runs by itself, so that it belongs in a Pipeline. A file belongs in a StreamDecoder.
  [[nodiscard]] bool live() const noexcept;
  /// Frames a second, as the source states them.
  [[nodiscard]] double fps() const noexcept;

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// Whether a source is a file that holds its frames itself, and so is known not to be live before it is
/// opened. A playlist or an SDP file only tells where frames are.
SCAN39_OPENCV_API bool is_recording(const std::string& source);

/// A source's name as it may be shown: with *** for the password of each URL in it, and for the value of a
/// parameter such as "password=".
SCAN39_OPENCV_API std::string mask_password(std::string_view source);

}  // namespace scan39
