// Image sequences, and whatever this build has no library of its own for.

#include <climits>
#include <cmath>
#include <opencv2/videoio.hpp>

#include "capture/raw_frame.hpp"
#include "capture/source.hpp"
#include "depth.hpp"
#include "modules.hpp"

namespace scan39::detail {
namespace {

/// OpenCV gives no sign of life while it opens a source or decodes a file.
constexpr std::chrono::minutes kSlowStep{1};

class OpenCvSource : public Source {
 public:
  OpenCvSource(const Request& request, Progress& progress) : request_(request), progress_(progress) {
    if (request.kind != SourceKind::url) progress.allow(kSlowStep);
    if (!open()) fail("it does not answer, is in use, or is no video");
    if (request.kind == SourceKind::camera) ask_for_mode();
    live_ = request.kind == SourceKind::camera ||
            (request.kind == SourceKind::url && !(video_.get(cv::CAP_PROP_FRAME_COUNT) > 0)) ||
            (request.kind == SourceKind::gstreamer && is_live_pipeline(request.name));
  }

  [[nodiscard]] SourceFacts facts() const override {
    return {live_, request_.kind == SourceKind::sequence ? 0 : video_.get(cv::CAP_PROP_FPS)};
  }

  std::optional<SourceFrame> read() override {
    const bool is_sequence = request_.kind == SourceKind::sequence;
    if (is_sequence || request_.kind == SourceKind::file) progress_.allow(kSlowStep);
    for (;;) {
      const double number = video_.get(cv::CAP_PROP_POS_FRAMES);
      cv::Mat pixels;
      if (video_.read(pixels) && !pixels.empty()) return frame_of(pixels);
      if (!is_sequence || number >= video_.get(cv::CAP_PROP_FRAME_COUNT)) return std::nullopt;
      if (number + 1 >= video_.get(cv::CAP_PROP_FRAME_COUNT)) fail("its last picture cannot be decoded");
      ++progress_.dropped;
      video_.set(cv::CAP_PROP_POS_FRAMES, number + 1);
    }
  }

 private:
  bool open() {
    const std::string& name = request_.name;
    const int timeout = static_cast<int>(std::min<std::int64_t>(request_.options.timeout.count(), INT_MAX));
    switch (request_.kind) {
      case SourceKind::camera:
        return name.find_first_not_of("0123456789") == std::string::npos ? video_.open(std::stoi(name))
                                                                         : video_.open(name);
      case SourceKind::file:
        // Without the prefix, a name with a colon in it would be taken for a URL.
        return video_.open(name.starts_with("file:") ? name : "file:" + name, cv::CAP_FFMPEG) ||
               video_.open(name, cv::CAP_OPENCV_MJPEG);
      case SourceKind::sequence:
        return video_.open(name, cv::CAP_IMAGES);
      case SourceKind::url:
        return video_.open(
            with_password(name, request_.options.password), cv::CAP_FFMPEG,
            {cv::CAP_PROP_OPEN_TIMEOUT_MSEC, timeout, cv::CAP_PROP_READ_TIMEOUT_MSEC, timeout});
      case SourceKind::gstreamer:
        return video_.open(name, cv::CAP_GSTREAMER);
      case SourceKind::pipe:
        fail("a pipe cannot be read on this system");
    }
    return false;
  }

  void ask_for_mode() {
    // In this order: the format decides which sizes there are, and the size which rates.
    const CaptureOptions& options = request_.options;
    if (const std::string& code = options.fourcc; !code.empty())
      video_.set(cv::CAP_PROP_FOURCC, cv::VideoWriter::fourcc(code[0], code[1], code[2], code[3]));
    if (options.width > 0) video_.set(cv::CAP_PROP_FRAME_WIDTH, options.width);
    if (options.height > 0) video_.set(cv::CAP_PROP_FRAME_HEIGHT, options.height);
    if (options.fps > 0) video_.set(cv::CAP_PROP_FPS, options.fps);
  }

  /// OpenCV does not tell what a pipeline delivers, but the matrix's shape and the pipeline's text do.
  [[nodiscard]] std::string_view fourcc_of(const cv::Mat& pixels, int height) const {
    const auto named = [&](std::string_view code) { return request_.name.find(code) != std::string::npos; };
    if (pixels.channels() == 2) return named("UYVY") ? "UYVY" : "YUYV";
    if (pixels.channels() > 2) return pixels.channels() == 3 ? "BGR3" : "AR24";
    if (pixels.depth() == CV_16U) return "Y16 ";
    if (pixels.rows == height) return "GREY";
    if (pixels.rows == 1) return "JPEG";
    for (const std::string_view code : {"NV12", "NV21", "YV12"}) {
      if (named(code)) return code;
    }
    return "YU12";
  }

  std::optional<SourceFrame> frame_of(cv::Mat pixels) {
    if (pixels.type() != CV_16UC1) pixels = to_8_bit(pixels);
    cv::Size size = pixels.size();
    if (request_.kind == SourceKind::gstreamer)
      size.height = static_cast<int>(video_.get(cv::CAP_PROP_FRAME_HEIGHT));
    const RawFrame raw{find_raw_format(fourcc_of(pixels, size.height)),
                       size,
                       {Plane{{pixels.datastart, pixels.dataend}, pixels.step[0]}}};
    std::optional<SourceFrame> frame =
        unpack(raw, request_.options.colour, std::make_shared<cv::Mat>(pixels));
    if (!frame) fail("a frame cannot be decoded");
    constexpr double kLatestMs = 1e12;
    // GStreamer tells where its pipeline is, which differs from run to run, and not where the frame is.
    const bool timed = !live_ && (request_.kind == SourceKind::file || request_.kind == SourceKind::url);
    if (const double ms = video_.get(cv::CAP_PROP_POS_MSEC); timed && ms > 0 && ms < kLatestMs)
      frame->time = std::chrono::nanoseconds(std::llround(ms * 1e6));
    return frame;
  }

  const Request& request_;
  Progress& progress_;
  cv::VideoCapture video_;
  bool live_ = false;
};

}  // namespace

std::unique_ptr<Source> open_opencv(const Request& request, Progress& progress) {
  return std::make_unique<OpenCvSource>(request, progress);
}

SCAN39_OFFER(open_opencv);

}  // namespace scan39::detail
