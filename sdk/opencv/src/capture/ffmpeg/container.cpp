#include "capture/ffmpeg/container.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <string_view>

namespace scan39::detail {
namespace {

/// A file on a disk always answers in the end, and a busy disk may take longer than a time-out for networks.
constexpr std::chrono::minutes kDiskTimeout{10};
/// A live playlist is silent until its next segment is whole, and then until FFmpeg asks again.
constexpr std::chrono::seconds kSegmentTimeout{30};
/// How much of a network stream is examined before its first frame is given, in microseconds.
constexpr int kExaminedTime = 500'000;
/// Malformed packets in a row after which there is no hope of a good one.
constexpr int kMostBadPackets = 1000;
/// A stated length is not exact. A file is cut short only when it lacks this share of it, and this many
/// frames.
constexpr double kMissingShare = 0.1;
constexpr double kMissingFrames = 3;

const std::int32_t* display_matrix(const AVStream& stream) {
#if LIBAVFORMAT_VERSION_MAJOR >= 61
  const AVPacketSideData* side = av_packet_side_data_get(
      stream.codecpar->coded_side_data, stream.codecpar->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
  const std::uint8_t* bytes = side != nullptr ? side->data : nullptr;
#else
  const std::uint8_t* bytes = av_stream_get_side_data(&stream, AV_PKT_DATA_DISPLAYMATRIX, nullptr);
#endif
  return reinterpret_cast<const std::int32_t*>(bytes);
}

bool is_regular_file(const std::string& name) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(name, ignored);
}

}  // namespace

std::string ffmpeg_error(int code) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> words{};
  av_strerror(code, words.data(), words.size());
  return words.data();
}

void free_input(AVIOContext* input) {
  av_freep(static_cast<void*>(&input->buffer));
  avio_context_free(&input);
}

Container::Container(const Request& request, Progress& progress)
    : progress_(progress),
      is_described_(request.kind == SourceKind::file && !request.read_pipe && is_description(request.name)),
      on_disk_(request.kind == SourceKind::file && !is_described_ &&
               (request.name.starts_with("file:") || is_regular_file(request.name))),
      read_pipe_(request.read_pipe) {
  show_life();
  open(request);
  // Later a length is guessed, from the size of the playlist.
  is_closed_playlist_ = segmented() && context_->duration > 0;
  const std::string_view format = context_->iformat->name;
  is_download_ = request.kind == SourceKind::url && request.name.starts_with("http") && !segmented() &&
                 format != "mpjpeg" && context_->pb != nullptr;
  show_life();
  // It fails for a stream that it cannot tell all about, which may well be one that is not needed.
  avformat_find_stream_info(context_.get(), nullptr);
  const int index = av_find_best_stream(context_.get(), AVMEDIA_TYPE_VIDEO, -1, -1, nullptr, 0);
  if (index < 0) fail("it holds no video");
  video_ = context_->streams[index];
}

bool Container::segmented() const {
  const std::string_view format = context_ ? context_->iformat->name : "";
  return format == "hls" || format == "dash";
}

bool Container::states_an_end() const {
  // Some cameras state the largest size that they can count to.
  const std::int64_t size = context_->pb != nullptr ? avio_size(context_->pb) : -1;
  return context_->duration > 0 || video_->nb_frames > 0 || (size > 0 && size < INT32_MAX);
}

Container::~Container() {
  // A camera has room for few RTSP sessions, and keeps one for a minute unless it is told of the end. That
  // message must not be interrupted; FFmpeg does not wait for its answer.
  closing_ = std::string_view(context_->iformat->name) == "rtsp";
  context_.reset();
}

AVIOContext* Container::open_input() {
  constexpr int kBufferBytes = 1 << 16;
  const auto read = [](void* opaque, std::uint8_t* room, int size) {
    try {
      const std::size_t count =
          static_cast<Container*>(opaque)->read_pipe_({room, static_cast<std::size_t>(size)});
      return count > 0 ? static_cast<int>(count) : AVERROR_EOF;
    } catch (const std::exception&) {
      return AVERROR(EIO);
    }
  };
  auto* const buffer = static_cast<unsigned char*>(av_malloc(kBufferBytes));
  if (buffer != nullptr)
    input_.reset(avio_alloc_context(buffer, kBufferBytes, 0, this, read, nullptr, nullptr));
  if (input_) return input_.get();
  av_free(buffer);
  throw std::bad_alloc();
}

void Container::open(const Request& request) {
  av_log_set_level(request.options.verbose ? AV_LOG_WARNING : AV_LOG_QUIET);
  AVIOContext* const input = read_pipe_ ? open_input() : nullptr;
  AVFormatContext* context = avformat_alloc_context();
  if (context == nullptr) throw std::bad_alloc();
  const auto should_stop = [](void* opaque) {
    const auto& container = *static_cast<const Container*>(opaque);
    return container.progress_.abandoned && !container.closing_ ? 1 : 0;
  };
  context->interrupt_callback = {should_stop, this};
  AVDictionary* settings = nullptr;
  std::string url = request.name;
  if (request.kind == SourceKind::url) {
    url = with_password(url, request.options.password);
    // Over UDP a busy machine loses packets, and with them frames up to the next key frame.
    av_dict_set(&settings, "rtsp_flags", "prefer_tcp", 0);
    av_dict_set_int(&settings, "analyzeduration", kExaminedTime, 0);
  } else if (input != nullptr) {
    context->pb = input;
    av_dict_set_int(&settings, "analyzeduration", kExaminedTime, 0);
  } else {
    // Otherwise a name with a colon would be taken for a URL, and one with "%d" for a sequence.
    if (!url.starts_with("file:")) url = "file:" + url;
    av_dict_set(&settings, "pattern_type", "none", 0);
    if (is_described_) {
      av_dict_set(&settings, "protocol_whitelist", "file,udp,rtp", 0);
      av_dict_set_int(&settings, "analyzeduration", kExaminedTime, 0);
    }
  }
  if (const char* more = std::getenv("OPENCV_FFMPEG_CAPTURE_OPTIONS"))
    av_dict_parse_string(&settings, more, ";", "|", 0);
  const int result = avformat_open_input(&context, url.c_str(), nullptr, &settings);
  av_dict_free(&settings);
  if (result == AVERROR_INVALIDDATA || result == AVERROR_EOF)
    fail("it is no video, or is damaged or cut short");
  if (result < 0) fail(ffmpeg_error(result));
  context_.reset(context);
}

void Container::show_life() {
  Clock::duration time{};
  if (on_disk_) time = kDiskTimeout;
  if (segmented() && (live_ || !on_disk_)) time = kSegmentTimeout;
  progress_.allow(time);
}

Packet Container::read() {
  Packet packet(av_packet_alloc());
  if (!packet) throw std::bad_alloc();
  for (int bad_packets = 0; !progress_.abandoned;) {
    av_packet_unref(packet.get());
    ending_ = av_read_frame(context_.get(), packet.get());
    if ((ending_ == AVERROR_INVALIDDATA || ending_ == AVERROR(EAGAIN)) && ++bad_packets < kMostBadPackets)
      continue;
    if (ending_ < 0) break;
    bad_packets = 0;
    if (const std::int64_t time = std::max(packet->pts, packet->dts); time != AV_NOPTS_VALUE) {
      const double end = static_cast<double>(time) + static_cast<double>(packet->duration);
      reached_seconds_ =
          std::max(reached_seconds_, end * av_q2d(context_->streams[packet->stream_index]->time_base));
    }
    const bool is_video = packet->stream_index == video_->index;
    // A camera that sends only sound has stalled. A file may well have such a stretch.
    if (is_video || !live_) show_life();
    if (is_video && packet->size > 0) return packet;
  }
  return nullptr;
}

bool Container::index_points_past_the_end() const {
  const std::int64_t size = context_->pb != nullptr ? avio_size(context_->pb) : -1;
  const AVIndexEntry* last = avformat_index_get_entry(video_, avformat_index_get_entries_count(video_) - 1);
  return size > 0 && last != nullptr && last->pos + last->size > size;
}

/// 0 where the format has no length that was written down. That of MP4 is no use: edit lists change it, and
/// its index tells more.
double Container::stated_seconds() const {
  const std::string_view format = context_->iformat->name;
  // A writer that cannot go back to the header leaves this count there.
  constexpr std::int64_t kUnknownCount = 1 << 30;
  if (format == "avi" && video_->nb_frames < kUnknownCount)
    return static_cast<double>(video_->nb_frames) * av_q2d(video_->time_base);
  if (format.starts_with("matroska") && context_->duration_estimation_method == AVFMT_DURATION_FROM_STREAM)
    return static_cast<double>(context_->duration) / AV_TIME_BASE;
  return 0;
}

std::string Container::fault() const {
  if (input_ && reached_seconds_ == 0 && std::string_view(context_->iformat->name).starts_with("mov"))
    return "an MP4 in a pipe must have its index first, as ffmpeg -movflags faststart writes it";
  const double stated = stated_seconds();
  const double least_missing = std::max(kMissingFrames / std::max(fps(), 1.0), kMissingShare * stated);
  if (!live_ && (index_points_past_the_end() || stated - reached_seconds_ >= least_missing)) {
    const double whole = stated > 0 ? stated : static_cast<double>(context_->duration) / AV_TIME_BASE;
    return cv::format("it ends after %.1f of its %.1f seconds", reached_seconds_, whole);
  }
  const int error = ending_ != AVERROR_EOF ? ending_ : (context_->pb != nullptr ? context_->pb->error : 0);
  // Without a size, HTTP ends a file by closing the connection, which FFmpeg calls an error.
  if (is_download_ && error == AVERROR(EIO) && avio_size(context_->pb) <= 0) return "";
  return error < 0 && error != AVERROR_EOF ? ffmpeg_error(error) : "";
}

double Container::fps() const {
  const AVRational rate = av_guess_frame_rate(context_.get(), video_, nullptr);
  return rate.den > 0 ? av_q2d(rate) : 0;
}

int Container::orientation() const {
  const std::int32_t* matrix = display_matrix(*video_);
  if (matrix == nullptr) return 1;
  // A stored pixel (x, y) is shown at (a x + c y, b x + d y). Other angles go to the nearest quarter turn.
  const double a = matrix[0];
  const double b = matrix[1];
  const double c = matrix[3];
  const double d = matrix[4];
  const bool transposed = std::abs(b) > std::abs(a);
  const bool mirrored = (transposed ? c : a) < 0;
  const bool inverted = (transposed ? b : d) < 0;
  return (transposed ? 4 : 0) + (inverted ? (mirrored ? 3 : 4) : (mirrored ? 2 : 1));
}

}  // namespace scan39::detail
