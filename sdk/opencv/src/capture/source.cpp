#include "capture/source.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <climits>
#include <cmath>
#include <filesystem>
#include <initializer_list>
#include <string_view>
#include <utility>

#include "capture/unpack.hpp"
#include "scan39/error.hpp"

namespace scan39::detail {
namespace {

constexpr double kDefaultFps = 30;
/// A higher rate is a container's time base, not a camera's.
constexpr double kHighestFps = 10'000;
/// Damaged pictures in a row after which a source counts as failed.
constexpr int kMostDamagedFrames = 30;

bool contains_any(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(
      words, [&](std::string_view word) { return text.find(word) != std::string_view::npos; });
}

std::string fourcc_text(double code) {
  const auto bits = static_cast<std::uint32_t>(static_cast<std::int64_t>(code));
  std::string text;
  for (int byte = 0; byte < 4; ++byte)
    text += static_cast<char>(std::toupper(static_cast<int>(bits >> (8 * byte) & 0xFF)));
  return text;
}

}  // namespace

Source::Source(std::string name, CaptureOptions options)
    : name_(std::move(name)), options_(std::move(options)), kind_(kind_of(name_)) {}

Source::Kind Source::kind_of(const std::string& name) {
  constexpr std::size_t kIndexDigits = 2;
  if (!name.empty() && name.size() <= kIndexDigits &&
      name.find_first_not_of("0123456789") == std::string::npos) {
    return Kind::camera_index;
  }
  std::error_code error;
  const auto status = std::filesystem::status(name, error);
  if (std::filesystem::is_directory(status))
    throw Error(ErrorCode::io, "cannot open " + name + ": it is a directory");
  if (std::filesystem::is_character_file(status)) return Kind::device;
  if (std::filesystem::exists(status)) return Kind::file;
  if (contains_any(name, {"!"}) && contains_any(name, {"appsink"})) return Kind::gstreamer;
  if (contains_any(name, {"://"})) return name.starts_with("file:") ? Kind::file : Kind::url;
  if (contains_any(name, {"%"})) return Kind::sequence;
  if (contains_any(name, {" ! "})) {
    throw Error(ErrorCode::io, "cannot open " + name + ": a GStreamer pipeline must end in appsink");
  }
  throw Error(ErrorCode::io, "cannot open " + name + ": " + error.message());
}

bool Source::open_backend() {
  const int timeout = static_cast<int>(std::min<std::int64_t>(options_.timeout.count(), INT_MAX));
  switch (kind_) {
    case Kind::camera_index:
      // GStreamer would come first, and it converts every frame.
      return video_.open(std::stoi(name_), cv::CAP_V4L2) || video_.open(std::stoi(name_));
    case Kind::device:
      return video_.open(name_, cv::CAP_V4L2);
    case Kind::file:
      // Without the prefix, a name with a colon in it would be taken for a URL.
      return video_.open(name_.starts_with("file:") ? name_ : "file:" + name_, cv::CAP_FFMPEG) ||
             video_.open(name_, cv::CAP_OPENCV_MJPEG);
    case Kind::sequence:
      return video_.open(name_, cv::CAP_IMAGES);
    case Kind::url:
      return video_.open(name_, cv::CAP_FFMPEG,
                         {cv::CAP_PROP_OPEN_TIMEOUT_MSEC, timeout, cv::CAP_PROP_READ_TIMEOUT_MSEC, timeout});
    case Kind::gstreamer:
      return video_.open(name_, cv::CAP_GSTREAMER);
  }
  return false;
}

void Source::configure_camera() {
  // In this order: the format decides which sizes there are, and the size which rates.
  if (const std::string& code = options_.fourcc; !code.empty()) {
    video_.set(cv::CAP_PROP_FOURCC, cv::VideoWriter::fourcc(code[0], code[1], code[2], code[3]));
  }
  if (options_.width > 0) video_.set(cv::CAP_PROP_FRAME_WIDTH, options_.width);
  if (options_.height > 0) video_.set(cv::CAP_PROP_FRAME_HEIGHT, options_.height);
  if (options_.fps > 0) video_.set(cv::CAP_PROP_FPS, options_.fps);
  const std::string native = fourcc_text(video_.get(cv::CAP_PROP_FOURCC));
  if (!options_.colour && can_unpack(native) && video_.set(cv::CAP_PROP_CONVERT_RGB, 0)) fourcc_ = native;
}

bool Source::open() {
  fourcc_.clear();
  try {
    if (!open_backend()) return false;
  } catch (const cv::Exception&) {
    return false;
  }
  if (kind_ == Kind::camera_index || kind_ == Kind::device) {
    live_ = true;
    configure_camera();
  } else if (kind_ == Kind::gstreamer) {
    live_ = !contains_any(name_, {"filesrc", "file://", "num-buffers"});
    // OpenCV does not tell what the pipeline delivers, but its text does.
    for (const char* code : {"UYVY", "NV12", "NV21", "YV12"}) {
      if (contains_any(name_, {code})) fourcc_ = code;
    }
  } else if (kind_ == Kind::url) {
    live_ = !(video_.get(cv::CAP_PROP_FRAME_COUNT) > 0);
    // JPEG pictures as they come, so that only their luma is decoded.
    const bool jpeg = contains_any(fourcc_text(video_.get(cv::CAP_PROP_FOURCC)), {"MJPG", "MJPE"});
    if (live_ && jpeg && !options_.colour) {
      video_.set(cv::CAP_PROP_FORMAT, -1);
    }
  }
  fps_ = kind_ == Kind::sequence ? 0 : video_.get(cv::CAP_PROP_FPS);
  if (!(fps_ > 0 && fps_ <= kHighestFps)) fps_ = options_.fps > 0 ? options_.fps : kDefaultFps;
  return true;
}

bool Source::grab(cv::Mat& pixels) {
  try {
    return video_.read(pixels) && !pixels.empty();
  } catch (const cv::Exception&) {
    return false;
  }
}

bool Source::read(CapturedFrame& frame) {
  for (int attempt = 0; attempt < kMostDamagedFrames; ++attempt) {
    cv::Mat pixels;
    if (!grab(pixels)) return false;
    const cv::Size size(static_cast<int>(video_.get(cv::CAP_PROP_FRAME_WIDTH)),
                        static_cast<int>(video_.get(cv::CAP_PROP_FRAME_HEIGHT)));
    if (unpack(pixels, {fourcc_, kind_ == Kind::sequence ? pixels.size() : size}, options_.colour, frame))
      return true;
  }
  return false;
}

double Source::stated_frames() const {
  constexpr std::array kCounting{".avi", ".m4v", ".mkv", ".mov", ".mp4", ".webm"};
  const bool counts =
      std::ranges::any_of(kCounting, [&](const char* ending) { return name_.ends_with(ending); });
  return kind_ == Kind::sequence || counts ? std::max(0.0, video_.get(cv::CAP_PROP_FRAME_COUNT)) : 0;
}

double Source::position_ms() const {
  constexpr double kLatestMs = 1e12;
  // GStreamer tells where its pipeline is, which differs from run to run, and not where the frame is.
  const bool timed = kind_ == Kind::file || kind_ == Kind::url;
  const double position = timed ? video_.get(cv::CAP_PROP_POS_MSEC) : 0;
  return position > 0 && position < kLatestMs ? position : 0;
}

}  // namespace scan39::detail
