#include "capture/ffmpeg/decoder.hpp"

extern "C" {
#include <libavutil/imgutils.h>
#include <libavutil/pixdesc.h>
}

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

/// No codec loses less than a block of this many pixels each way.
constexpr int kBlock = 16;
/// The filters of neighbouring blocks reach three pixels into one.
constexpr int kInset = 4;
/// Any bytes that no picture has in a row.
constexpr std::array<std::uint8_t, 8> kMark{0x39, 0xC6, 0x01, 0xE7, 0x5A, 0x03, 0xB4, 0x2D};

// Of all that a packet carries, only its times reach the picture in every version of FFmpeg. So its duration,
// which no decoder uses, holds twice its number, and one more for a key frame.
std::int64_t stamp_of(const AVFrame& frame) {
#if LIBAVUTIL_VERSION_MAJOR >= 58
  return frame.duration;
#else
  return frame.pkt_duration;
#endif
}

/// Calls `visit` with the place of each block's mark.
void for_each_mark(const AVFrame& frame, cv::Size shown, const auto& visit) {
  cv::Mat plane = first_plane(frame);
  const int pixel_bytes = static_cast<int>(plane.elemSize()) * plane.cols / frame.width;
  for (int y = kInset; y + 1 < std::min(shown.height, frame.height); y += kBlock) {
    for (int x = kInset; x + std::ssize(kMark) <= std::min(shown.width, frame.width); x += kBlock) {
      // Every other mark lies a row lower, in the other field of an interlaced frame.
      visit(plane.ptr(y + x / kBlock % 2) + std::ptrdiff_t{x} * pixel_bytes);
    }
  }
}

bool has_hole(const AVFrame& frame, cv::Size shown) {
  bool found = false;
  for_each_mark(frame, shown, [&](const std::uint8_t* place) {
    found = found || std::memcmp(place, kMark.data(), kMark.size()) == 0;
  });
  return found;
}

void cover(const AVFrame& frame, Decoder::Ground ground) {
  first_plane(frame).setTo(ground == Decoder::Ground::white ? white_of(frame) : 0);
}

bool is_h264_or_hevc(AVCodecID codec) { return codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_HEVC; }

void allow_calls_from_threads([[maybe_unused]] AVCodecContext& context) {
#if LIBAVCODEC_VERSION_MAJOR < 60
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
  context.thread_safe_callbacks = 1;
#pragma GCC diagnostic pop
#endif
}

}  // namespace

Packet numbered(const AVPacket& packet, std::int64_t number) {
  Packet copy(av_packet_clone(&packet));
  if (!copy) throw std::bad_alloc();
  copy->duration = number * 2 + (is_key(packet) ? 1 : 0);
  return copy;
}

std::int64_t number_of(const AVPacket& packet) { return packet.duration / 2; }
std::int64_t number_of(const AVFrame& frame) { return stamp_of(frame) / 2; }
bool is_key(const AVFrame& frame) { return stamp_of(frame) % 2 == 1; }

bool leaves_holes(AVCodecID codec) {
  constexpr std::array kCodecs{AV_CODEC_ID_H264,       AV_CODEC_ID_HEVC,  AV_CODEC_ID_MPEG1VIDEO,
                               AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_MPEG4, AV_CODEC_ID_H263,
                               AV_CODEC_ID_MJPEG};
  return std::ranges::find(kCodecs, codec) != kCodecs.end();
}

int white_of(const AVFrame& frame) {
  return (1 << av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format))->comp[0].depth) - 1;
}

cv::Mat first_plane(const AVFrame& frame) {
  const int bytes = av_image_get_linesize(static_cast<AVPixelFormat>(frame.format), frame.width, 0);
  const bool is_deep = white_of(frame) > UINT8_MAX;
  return {frame.height, is_deep ? bytes / 2 : bytes, is_deep ? CV_16UC1 : CV_8UC1, frame.data[0],
          static_cast<std::size_t>(frame.linesize[0])};
}

Decoder::Decoder(const AVStream& video, Settings settings) : ground_(settings.ground) {
  const std::string codec_name = avcodec_get_name(video.codecpar->codec_id);
  const AVCodec* codec = avcodec_find_decoder(video.codecpar->codec_id);
  if (codec == nullptr) fail("it is no video that FFmpeg can decode: its codec is " + codec_name);
  context_.reset(avcodec_alloc_context3(codec));
  if (!context_ || avcodec_parameters_to_context(context_.get(), video.codecpar) < 0) throw std::bad_alloc();
  context_->pkt_timebase = video.time_base;
  context_->max_pixels = limits::kMaxFramePixels;
  // Threads for slices would add no delay, but with them H.264 does not notice what a frame lacks.
  context_->thread_type = FF_THREAD_FRAME;
  context_->thread_count = settings.threads;
  context_->error_concealment = 0;
  // FFmpeg 5 aborts when a thread gives both a frame and an error, as that of a strict MPEG-4 decoder does.
  const bool has_threads = settings.threads != 1 && (codec->capabilities & AV_CODEC_CAP_FRAME_THREADS) != 0;
  if (settings.strict && (!has_threads || is_h264_or_hevc(codec->id)))
    context_->err_recognition |= AV_EF_EXPLODE;
  // Added grain is only noise to a reader, and would take a second picture for each frame.
  context_->export_side_data |= AV_CODEC_EXPORT_DATA_FILM_GRAIN;
  if (ground_ != Ground::as_it_comes) {
    context_->opaque = this;
    context_->get_buffer2 = [](AVCodecContext* context, AVFrame* frame, int flags) {
      try {
        return static_cast<Decoder*>(context->opaque)->provide(*context, *frame, flags);
      } catch (const std::exception&) {
        return AVERROR(ENOMEM);
      }
    };
    allow_calls_from_threads(*context_);
  }
  if (const int result = avcodec_open2(context_.get(), codec, nullptr); result < 0)
    fail("its " + codec_name + " video cannot be decoded: " + ffmpeg_error(result));
}

Decoder::~Decoder() = default;

int Decoder::provide(AVCodecContext& context, AVFrame& frame, int flags) {
  if (const int result = avcodec_default_get_buffer2(&context, &frame, flags); result < 0) return result;
  Picture picture{Frame(av_frame_clone(&frame)), {context.width, context.height}};
  if (!picture.frame) throw std::bad_alloc();
  if (ground_ == Ground::marked) {
    for_each_mark(frame, picture.shown, [](std::uint8_t* place) { std::ranges::copy(kMark, place); });
  } else {
    cover(frame, ground_);
  }
  const std::scoped_lock lock(mutex_);
  pictures_.push_back(std::move(picture));
  return 0;
}

/// The packets up to `number` must be decoded.
void Decoder::inspect_up_to(std::int64_t number) {
  const std::scoped_lock lock(mutex_);
  for (Picture& picture : pictures_) {
    const AVFrame& frame = *picture.frame;
    if (number_of(frame) > number || std::exchange(picture.inspected, true)) continue;
    // A second picture for one packet stands in for a reference that never came.
    const auto is_twin = [&](const Picture& other) { return stamp_of(*other.frame) == stamp_of(frame); };
    const bool lacks_reference =
        is_h264_or_hevc(context_->codec_id) && std::ranges::count_if(pictures_, is_twin) > 1;
    if (is_key(frame)) key_looked_back_ = lacks_reference;
    if ((lacks_reference && !is_key(frame)) || (ground_ == Ground::marked && has_hole(frame, picture.shown)))
      faulted_ = true;
  }
  std::erase_if(pictures_, [&](const Picture& picture) {
    return picture.inspected &&
           (ground_ == Ground::marked || av_buffer_get_ref_count(picture.frame->buf[0]) == 1);
  });
}

void Decoder::send(const AVPacket* packet) {
  if (avcodec_send_packet(context_.get(), packet) < 0) faulted_ = true;
  if (packet == nullptr || ground_ == Ground::as_it_comes) return;
  // One more is left, since the second field of a frame may come in a packet of its own.
  const int unfinished = context_->active_thread_type == FF_THREAD_FRAME ? context_->thread_count + 1 : 1;
  inspect_up_to(number_of(*packet) - (ground_ == Ground::marked ? unfinished : 0));
}

Frame Decoder::receive() {
  if (faulted_) return nullptr;
  Frame frame(av_frame_alloc());
  if (!frame) throw std::bad_alloc();
  if (const int result = avcodec_receive_frame(context_.get(), frame.get()); result < 0) {
    faulted_ = result != AVERROR(EAGAIN) && result != AVERROR_EOF;
    return nullptr;
  }
  if (ground_ == Ground::black || ground_ == Ground::white) undo_wipe(*frame);
  inspect_up_to(number_of(*frame));
  // Its decode_error_flags tell nothing: without concealment, H.264 sets them for every frame of several
  // slices.
  if ((frame->flags & AV_FRAME_FLAG_CORRUPT) != 0) faulted_ = true;
  return frame;
}

bool Decoder::take_fault() { return std::exchange(faulted_, false); }

void Decoder::wipe(std::int64_t first_spoilt) {
  for (Picture& picture : pictures_) {
    // A key frame takes nothing from older pictures, so what it has is kept.
    if (number_of(*picture.frame) == first_spoilt && is_key(*picture.frame)) continue;
    if (!std::exchange(picture.wiped, true) && number_of(*picture.frame) < first_spoilt)
      picture.unwiped = first_plane(*picture.frame).clone();
    cover(*picture.frame, ground_);
  }
}

void Decoder::undo_wipe(AVFrame& frame) {
  const auto found = std::ranges::find(pictures_, frame.data[0],
                                       [](const Picture& picture) { return picture.frame->data[0]; });
  if (found == pictures_.end() || found->unwiped.empty()) return;
  if (av_frame_make_writable(&frame) < 0) throw std::bad_alloc();
  cv::Mat plane = first_plane(frame);
  found->unwiped(cv::Rect({}, plane.size())).copyTo(plane);
}

}  // namespace scan39::detail
