// A video or a run of pictures from a pipe.

#include <opencv2/core.hpp>
#include <utility>

#include "capture/pipe/picture_run.hpp"
#include "scan39/picture.hpp"

namespace scan39::detail {
namespace {

class PipeSource : public Source {
 public:
  PipeSource(const Request& request, Progress& progress)
      : request_(request), progress_(progress), pipe_(request, progress) {}

  [[nodiscard]] SourceFacts facts() const override { return video_ ? video_->facts() : SourceFacts{}; }

  std::optional<SourceFrame> read() override {
    // Not before now: the writer may wait for the reader to be ready.
    if (!std::exchange(has_begun_, true) && pipe_.await(1) && !starts_picture(pipe_)) open_video();
    return video_ ? video_->read() : next_picture();
  }

 private:
  void open_video() {
    request_.kind = SourceKind::file;
    if (pipe_.is_regular_file()) {
      request_.name = "/dev/stdin";
    } else {
#ifndef SCAN39_HAS_FFMPEG
      fail("a video in a pipe needs FFmpeg, which this build lacks");
#endif
      request_.read_pipe = [this](std::span<std::uint8_t> room) { return pipe_.read(room); };
    }
    video_ = open_source(request_, progress_);
  }

  std::optional<SourceFrame> next_picture() {
    while (pipe_.await(1)) {
      if (!starts_picture(pipe_)) {
        pipe_.skip(1);
        continue;
      }
      const std::uint64_t length = await_picture(pipe_);
      const Bytes file = pipe_.ahead().part(0, length);
      std::vector<std::uint8_t> bytes(file.data(), file.data() + file.size());
      pipe_.skip(file.size());
      try {
        return frame_of(Picture(std::move(bytes)));
      } catch (const Error&) {
        ++progress_.dropped;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] SourceFrame frame_of(Picture picture) const {
    if (!request_.options.colour) return {picture.decode(), PixelFormat::grey8};
    SourceFrame frame;
    cv::merge(std::vector{picture.decode(0, Channel::blue), picture.decode(0, Channel::green),
                          picture.decode(0, Channel::red)},
              frame.pixels);
    return frame;
  }

  Request request_;
  Progress& progress_;
  Pipe pipe_;
  bool has_begun_ = false;
  std::unique_ptr<Source> video_;
};

}  // namespace

std::unique_ptr<Source> open_pipe(const Request& request, Progress& progress) {
  return std::make_unique<PipeSource>(request, progress);
}

}  // namespace scan39::detail
