extern "C" {
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <cmath>

#include "capture/ffmpeg/playout.hpp"
#include "capture/ffmpeg/sound_frames.hpp"
#include "capture/ffmpeg/transmission.hpp"
#include "capture/raw_frame.hpp"
#include "modules.hpp"
#include "orientation.hpp"
#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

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

int threads_for(const Container& container) {
  const AVCodecParameters& parameters = *container.video().codecpar;
  return container.live() && std::int64_t{parameters.width} * parameters.height <= kPixelsForOneThread ? 1
                                                                                                       : 0;
}

/// Paints it white. To the decoder of labels that is glare, which hides a label without ending it.
void hide_damage(SourceFrame& frame, const cv::Mat& damage) {
  const bool is_10 = frame.format == PixelFormat::grey10;
  const int white = is_10 ? 0x3FF : (frame.format == PixelFormat::grey12 ? 0xFFF : 0xFFFF);
  frame.pixels.setTo(cv::Scalar::all(white), damage);
}

class VideoSource : public Source {
 public:
  VideoSource(const Request& request, Progress& progress)
      : progress_(progress),
        colour_(request.options.colour),
        container_(request, progress),
        transmission_(container_, request, progress),
        orientation_(container_.orientation()),
        wait_for_key_(container_.live() ? kLongestWaitForKey : 0),
        frames_(container_.video(), threads_for(container_), progress) {}

  [[nodiscard]] SourceFacts facts() const override { return {container_.live(), container_.fps()}; }

  std::optional<SourceFrame> read() override {
    container_.show_life();
    while (!progress_.abandoned) {
      if (std::optional<SoundFrame> frame = frames_.take()) return frame_of(std::move(*frame));
      if (draining_) break;
      feed();
    }
    if (const std::string fault = container_.fault(); !fault.empty()) fail(fault);
    return std::nullopt;
  }

 private:
  void feed() {
    const AVPacket* packet = transmission_.next();
    if (packet != nullptr && !is_key(*packet) && wait_for_key_ > 0) {
      --wait_for_key_;
      return;
    }
    wait_for_key_ = 0;
    draining_ = packet == nullptr;
    frames_.send(packet);
  }

  std::optional<std::chrono::nanoseconds> time_of(const AVFrame& frame) {
    constexpr double kLatestSeconds = 1e9;
    const AVStream& video = container_.video();
    if (frame.best_effort_timestamp == AV_NOPTS_VALUE) return std::nullopt;
    const double start = video.start_time == AV_NOPTS_VALUE ? 0 : static_cast<double>(video.start_time);
    const double seconds =
        (static_cast<double>(frame.best_effort_timestamp) - start) * av_q2d(video.time_base);
    if (container_.live() && container_.segmented())
      return playout_.await(seconds, progress_).time_since_epoch();
    if (container_.live() || !(seconds >= 0 && seconds < kLatestSeconds)) return std::nullopt;
    return std::chrono::nanoseconds(std::llround(seconds * 1e9));
  }

  SourceFrame frame_of(SoundFrame sound) {
    Frame& frame = sound.frame;
    SourceFrame result{.time = time_of(*frame)};
    if (const auto luma = luma_format(*frame); luma && !colour_) {
      const cv::Mat plane(frame->height, frame->width, *luma == PixelFormat::grey8 ? CV_8UC1 : CV_16UC1,
                          frame->data[0], frame->linesize[0]);
      result.format = *luma;
      result.pixels = owned_by(plane, std::shared_ptr<AVFrame>(std::move(frame)));
    } else {
      result.pixels = to_bgr(*frame);
    }
    if (!sound.damage.empty()) hide_damage(result, sound.damage);
    result.pixels = upright(result.pixels, orientation_);
    return result;
  }

  void take_colours_of(const AVFrame& frame) {
    int* from_table = nullptr;
    int* to_table = nullptr;
    int from_full = 0;
    int to_full = 0;
    int brightness = 0;
    int contrast = 0;
    int saturation = 0;
    if (sws_getColorspaceDetails(converter_.get(), &from_table, &from_full, &to_table, &to_full, &brightness,
                                 &contrast, &saturation) < 0)
      return;
    if (frame.color_range != AVCOL_RANGE_UNSPECIFIED)
      from_full = frame.color_range == AVCOL_RANGE_JPEG ? 1 : 0;
    const int matrix = frame.colorspace > AVCOL_SPC_RGB ? frame.colorspace : AVCOL_SPC_UNSPECIFIED;
    sws_setColorspaceDetails(converter_.get(), sws_getCoefficients(matrix), from_full, to_table, to_full,
                             brightness, contrast, saturation);
  }

  cv::Mat to_bgr(const AVFrame& frame) {
    // The converter writes whole vectors, so rows are padded and there is one to spare.
    constexpr int kRowPixels = 64;
    const auto format = static_cast<AVPixelFormat>(frame.format);
    converter_.reset(sws_getCachedContext(converter_.release(), frame.width, frame.height, format,
                                          frame.width, frame.height, AV_PIX_FMT_BGR24, SWS_BILINEAR, nullptr,
                                          nullptr, nullptr));
    if (!converter_) fail("the pixel format of its frames cannot be converted");
    take_colours_of(frame);
    const cv::Mat padded(frame.height + 1, FFALIGN(frame.width, kRowPixels), CV_8UC3);
    const std::array<std::uint8_t*, 4> planes{padded.data};
    const std::array<int, 4> strides{static_cast<int>(padded.step[0])};
    sws_scale(converter_.get(), frame.data, frame.linesize, 0, frame.height, planes.data(), strides.data());
    return padded(cv::Rect(0, 0, frame.width, frame.height));
  }

  Progress& progress_;
  bool colour_;
  Container container_;
  Transmission transmission_;
  int orientation_;
  /// In packets.
  int wait_for_key_;
  bool draining_ = false;
  SoundFrames frames_;
  Playout playout_;
  Handle<SwsContext, sws_freeContext> converter_;
};

}  // namespace

std::unique_ptr<Source> open_ffmpeg(const Request& request, Progress& progress) {
  return std::make_unique<VideoSource>(request, progress);
}

SCAN39_OFFER(open_ffmpeg);

}  // namespace scan39::detail
