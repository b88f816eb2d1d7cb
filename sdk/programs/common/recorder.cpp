#include "common/recorder.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "scan39/error.hpp"

namespace scan39::program {
namespace {

/// Codecs that every build of FFmpeg has.
int codec_for(const std::string& path) {
  if (path.ends_with(".avi")) return cv::VideoWriter::fourcc('M', 'J', 'P', 'G');
  if (path.ends_with(".mp4") || path.ends_with(".mkv") || path.ends_with(".mov")) {
    return cv::VideoWriter::fourcc('m', 'p', '4', 'v');
  }
  throw Error(ErrorCode::invalid_argument,
              "cannot write " + path + ": a video must be .avi, .mp4, .mkv or .mov");
}

/// A relative name with a colon in it would be taken for a URL.
std::string for_ffmpeg(const std::string& path) { return std::filesystem::absolute(path).string(); }

}  // namespace

Recorder::Recorder(const std::string& path, cv::Size size, double fps) : path_(path), fps_(fps) {
  const int codec = codec_for(path);
  if (!writer_.open(for_ffmpeg(path), cv::CAP_FFMPEG, codec, fps, size)) {
    throw Error(ErrorCode::io, "cannot write " + path + ": its folder is missing, read-only or full");
  }
}

void Recorder::write(const cv::Mat& frame, std::chrono::nanoseconds timestamp) {
  const double time = std::round(std::chrono::duration<double>(timestamp).count() * fps_);
  // A pause of more than a second, as when the source was away, is cut short.
  const auto missing = static_cast<int>(frames_ == 0 ? 0 : std::clamp(time - next_time_, 0.0, fps_));
  for (int copy = 0; copy <= missing; ++copy, ++frames_) writer_.write(frame);
  next_time_ = frames_ == 1 ? time + 1 : std::max(time, next_time_) + 1;
}

void Recorder::finish() {
  writer_.release();
  // OpenCV reports no failure to write, so the file is read back, packet by packet without decoding.
  cv::VideoCapture written;
  std::int64_t found = 0;
  if (std::filesystem::is_regular_file(path_) && written.open(for_ffmpeg(path_), cv::CAP_FFMPEG)) {
    written.set(cv::CAP_PROP_FORMAT, -1);
    while (written.grab()) ++found;
  }
  if (found < frames_) {
    throw Error(ErrorCode::io, "only " + std::to_string(found) + " of " + std::to_string(frames_) +
                                   " frames reached " + path_ + ": is the disk full?");
  }
}

}  // namespace scan39::program
