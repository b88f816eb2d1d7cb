#pragma once

extern "C" {
#include <libavformat/avformat.h>
}

#include "capture/source.hpp"
#include "handle.hpp"

namespace scan39::detail {

using Packet = Handle<AVPacket, av_packet_free>;

/// With its buffer, which FFmpeg may have replaced.
void free_input(AVIOContext* input);

/// A file, pipe or URL, as the packets of its video.
class Container {
 public:
  /// Throws Error.
  Container(const Request& request, Progress& progress);
  Container(const Container&) = delete;
  Container& operator=(const Container&) = delete;
  ~Container();

  /// The next packet. Null at the end, also where that comes early.
  Packet read();
  /// After the end: why it came early, or empty.
  [[nodiscard]] std::string fault() const;
  /// Starts the time-out afresh.
  void show_life();
  /// From now on only video is a sign of life, and no end comes early.
  void take_as_live() { live_ = true; }

  [[nodiscard]] const AVStream& video() const { return *video_; }
  [[nodiscard]] bool live() const { return live_; }
  /// Whether it comes in files of some seconds each, as HLS and DASH do.
  [[nodiscard]] bool segmented() const;
  /// Whether it is a list of such files to which no more are added.
  [[nodiscard]] bool is_closed_playlist() const { return is_closed_playlist_; }
  /// Whether it comes over HTTP and may be a file, unlike a camera's Motion JPEG.
  [[nodiscard]] bool is_download() const { return is_download_; }
  /// Whether it was opened by an SDP file.
  [[nodiscard]] bool is_described() const { return is_described_; }
  /// By a length, a count of frames or a size.
  [[nodiscard]] bool states_an_end() const;
  [[nodiscard]] double fps() const;
  /// How the frames are stored, as EXIF numbers it.
  [[nodiscard]] int orientation() const;

 private:
  void open(const Request& request);
  AVIOContext* open_input();
  [[nodiscard]] bool index_points_past_the_end() const;
  [[nodiscard]] double stated_seconds() const;

  Progress& progress_;
  bool is_described_;
  bool on_disk_;
  bool is_closed_playlist_ = false;
  bool is_download_ = false;
  bool closing_ = false;
  std::function<std::size_t(std::span<std::uint8_t>)> read_pipe_;
  Handle<AVIOContext, free_input> input_;
  Handle<AVFormatContext, avformat_close_input> context_;
  AVStream* video_ = nullptr;
  bool live_ = false;
  /// FFmpeg's code for what ended the reading.
  int ending_ = 0;
  /// Where the furthest packet of any stream ends.
  double reached_seconds_ = 0;
};

/// FFmpeg's words for one of its error codes.
std::string ffmpeg_error(int code);

}  // namespace scan39::detail
