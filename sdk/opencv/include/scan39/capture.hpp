#pragma once

#include <chrono>
#include <memory>
#include <opencv2/core/mat.hpp>
#include <string>

#include "scan39/export.hpp"
#include "scan39/frame.hpp"

namespace scan39 {

struct CaptureOptions {
  /// What to ask a camera for; 0 or empty leaves its own choice. It may answer with the nearest that it has.
  int width = 0;
  int height = 0;
  /// Frames a second. It also times an image sequence, or a file that states no rate, which otherwise get 30.
  double fps = 0;
  /// The camera's pixel format as four characters, such as "YUYV", "GREY" or "MJPG".
  std::string fourcc{};
  /// Convert every frame to BGR, for showing it. Otherwise frames come as the source has them where OpenCV
  /// allows that.
  bool colour = false;
  /// The pause before a lost source is opened again. It doubles with each failure, up to the longest.
  std::chrono::milliseconds first_retry{100};
  std::chrono::milliseconds longest_retry{2000};
  /// How long a network source may be silent before it counts as lost.
  std::chrono::milliseconds timeout{5000};
};

struct CapturedFrame {
  /// Capture::read() never overwrites pixels that another cv::Mat shares, so a copy of this header keeps them
  /// for Pipeline::lend().
  cv::Mat pixels{};
  PixelFormat format = PixelFormat::bgr;
  /// A file's own time. For a live source, the time of arrival since the Capture was made.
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
  ended,     ///< A file has no more frames.
};

/// Frames from anything that OpenCV opens. One thread may use a Capture at a time.
class SCAN39_API Capture {
 public:
  /// `source` is a camera index, a device, a video file, an image sequence such as "frame%03d.png", a URL or
  /// a GStreamer pipeline. Throws Error when it cannot be opened or an option is out of range.
  explicit Capture(const std::string& source, const CaptureOptions& options = {});
  Capture(Capture&& other) noexcept;
  Capture& operator=(Capture&& other) noexcept;
  ~Capture();

  /// Waits for the next frame. While a source is away it returns `waiting` after each attempt to open it and
  /// ten times a second in between, so that the caller can stop. Throws Error when a file holds no frame or
  /// is cut short.
  [[nodiscard]] CaptureStatus read(CapturedFrame& frame);

  /// Whether the source runs by itself, so that it belongs in a Pipeline. A file belongs in a StreamDecoder.
  [[nodiscard]] bool live() const noexcept;
  /// Frames a second, as the source states them.
  [[nodiscard]] double fps() const noexcept;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace scan39
