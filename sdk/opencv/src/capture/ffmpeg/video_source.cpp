extern "C" {
#include <libavcodec/avcodec.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <cmath>

#include "capture/ffmpeg/container.hpp"
#include "capture/raw_frame.hpp"
#include "modules.hpp"
#include "orientation.hpp"
#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

using Frame = Handle<AVFrame, av_frame_free>;

/// Up to this size one thread keeps up with a camera. Beyond it each further thread costs a frame of delay.
constexpr std::int64_t kPixelsForOneThread = 1920 * 1200;
/// A live stream is joined at a key frame, unless it has sent this many packets without one.
constexpr int kLongestWaitForKey = 300;

/// The format of the first plane where that is the luma alone, or else nothing.
std::optional<PixelFormat> luma_format(const AVFrame& frame) {
  constexpr auto kNoLuma = AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_BITSTREAM |
                           AV_PIX_FMT_FLAG_BE | AV_PIX_FMT_FLAG_FLOAT;
  const AVPixFmtDescriptor* description = av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
  if (description == nullptr || (description->flags & kNoLuma) != 0 || frame.linesize[0] <= 0)
    return std::nullopt;
  const AVComponentDescriptor& luma = description->comp[0];
  if (luma.depth == 8 && luma.step == 1) return PixelFormat::grey8;
  if (luma.depth <= 8 || luma.step != 2) return std::nullopt;
  const int bits = luma.depth + luma.shift;
  return bits == 10 ? PixelFormat::grey10 : (bits == 12 ? PixelFormat::grey12 : PixelFormat::grey16);
}

class VideoSource : public Source {
 public:
  VideoSource(const Request& request, Progress& progress)
      : progress_(progress),
        colour_(request.options.colour),
        container_(request, progress),
        orientation_(container_.orientation()),
        wait_for_key_(container_.live() ? kLongestWaitForKey : 0) {
    const AVCodecParameters& parameters = *container_.video().codecpar;
    const std::string codec_name = avcodec_get_name(parameters.codec_id);
    const AVCodec* codec = avcodec_find_decoder(parameters.codec_id);
    if (codec == nullptr) fail("it is no video that FFmpeg can decode: its codec is " + codec_name);
    decoder_.reset(avcodec_alloc_context3(codec));
    if (!decoder_ || avcodec_parameters_to_context(decoder_.get(), &parameters) < 0) throw std::bad_alloc();
    decoder_->pkt_timebase = container_.video().time_base;
    decoder_->max_pixels = limits::kMaxFramePixels;
    // Threads for slices would add no delay, but with them H.264 no longer notices what a frame lacks.
    decoder_->thread_type = FF_THREAD_FRAME;
    const bool is_small = std::int64_t{parameters.width} * parameters.height <= kPixelsForOneThread;
    decoder_->thread_count = container_.live() && is_small ? 1 : 0;
    if (const int result = avcodec_open2(decoder_.get(), codec, nullptr); result < 0)
      fail("its " + codec_name + " video cannot be decoded: " + ffmpeg_error(result));
  }

  [[nodiscard]] SourceFacts facts() const override { return {container_.live(), container_.fps()}; }

  std::optional<SourceFrame> read() override {
    container_.show_life();
    while (!progress_.abandoned) {
      Frame frame(av_frame_alloc());
      if (!frame) throw std::bad_alloc();
      const int result = avcodec_receive_frame(decoder_.get(), frame.get());
      if (result == AVERROR_EOF || (result == AVERROR(EAGAIN) && draining_)) break;
      if (result == AVERROR(EAGAIN)) {
        feed();
      } else if (result < 0 || is_patched(*frame)) {
        ++progress_.dropped;
      } else {
        return frame_of(std::move(frame));
      }
    }
    if (const std::string fault = container_.fault(); !fault.empty()) fail(fault);
    return std::nullopt;
  }

 private:
  /// A decoder patches a damaged frame with parts of others, which could join two labels into a third. With
  /// several threads its flag for that is set in a race, and a file must give the same frames in every run.
  [[nodiscard]] bool is_patched(const AVFrame& frame) const {
    const bool heeds_flag = container_.live() || decoder_->active_thread_type != FF_THREAD_FRAME;
    return (heeds_flag && frame.decode_error_flags != 0) || (frame.flags & AV_FRAME_FLAG_CORRUPT) != 0;
  }

  void feed() {
    const AVPacket* packet = container_.next();
    if (packet != nullptr && (packet->flags & AV_PKT_FLAG_KEY) == 0 && wait_for_key_ > 0) {
      --wait_for_key_;
      return;
    }
    wait_for_key_ = 0;
    draining_ = packet == nullptr;
    if (avcodec_send_packet(decoder_.get(), packet) < 0) ++progress_.dropped;
  }

  [[nodiscard]] std::optional<std::chrono::nanoseconds> time_of(const AVFrame& frame) const {
    constexpr double kLatestSeconds = 1e9;
    const AVStream& video = container_.video();
    if (container_.live() || frame.best_effort_timestamp == AV_NOPTS_VALUE) return std::nullopt;
    const double start = video.start_time == AV_NOPTS_VALUE ? 0 : static_cast<double>(video.start_time);
    const double seconds =
        (static_cast<double>(frame.best_effort_timestamp) - start) * av_q2d(video.time_base);
    if (!(seconds >= 0 && seconds < kLatestSeconds)) return std::nullopt;
    return std::chrono::nanoseconds(std::llround(seconds * 1e9));
  }

  SourceFrame frame_of(Frame frame) {
    SourceFrame result{.time = time_of(*frame)};
    if (const auto luma = luma_format(*frame); luma && !colour_) {
      const cv::Mat plane(frame->height, frame->width, *luma == PixelFormat::grey8 ? CV_8UC1 : CV_16UC1,
                          frame->data[0], frame->linesize[0]);
      result.format = *luma;
      result.pixels = owned_by(plane, std::shared_ptr<AVFrame>(std::move(frame)));
    } else {
      result.pixels = to_bgr(*frame);
    }
    result.pixels = upright(result.pixels, orientation_);
    return result;
  }

  cv::Mat to_bgr(const AVFrame& frame) {
    // The converter writes whole vectors, so rows are padded and there is one to spare.
    constexpr int kRowPixels = 64;
    const auto format = static_cast<AVPixelFormat>(frame.format);
    converter_.reset(sws_getCachedContext(converter_.release(), frame.width, frame.height, format,
                                          frame.width, frame.height, AV_PIX_FMT_BGR24, SWS_BILINEAR, nullptr,
                                          nullptr, nullptr));
    if (!converter_) fail("the pixel format of its frames cannot be converted");
    const cv::Mat padded(frame.height + 1, FFALIGN(frame.width, kRowPixels), CV_8UC3);
    const std::array<std::uint8_t*, 4> planes{padded.data};
    const std::array<int, 4> strides{static_cast<int>(padded.step[0])};
    sws_scale(converter_.get(), frame.data, frame.linesize, 0, frame.height, planes.data(), strides.data());
    return padded(cv::Rect(0, 0, frame.width, frame.height));
  }

  Progress& progress_;
  bool colour_;
  Container container_;
  int orientation_;
  /// In packets.
  int wait_for_key_;
  bool draining_ = false;
  Handle<AVCodecContext, avcodec_free_context> decoder_;
  Handle<SwsContext, sws_freeContext> converter_;
};

}  // namespace

std::unique_ptr<Source> open_ffmpeg(const Request& request, Progress& progress) {
  return std::make_unique<VideoSource>(request, progress);
}

SCAN39_OFFER(open_ffmpeg);

}  // namespace scan39::detail
