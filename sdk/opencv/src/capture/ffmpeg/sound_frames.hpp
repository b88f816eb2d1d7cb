#pragma once

#include <deque>
#include <optional>

#include "capture/ffmpeg/decoder.hpp"
#include "capture/ffmpeg/ffv1_check.hpp"
#include "capture/source.hpp"

namespace scan39::detail {

struct SoundFrame {
  Frame frame;
  /// Not 0 at the pixels that cannot be trusted. Empty where there are none; otherwise `frame` may be
  /// written.
  cv::Mat damage{};
};

/// Decodes a video so that no pixel passes for true which rests on data that was lost. What a decoder shows
/// in its place is an older picture, and half of an old label beside half of a new one reads as a third.
///
/// One fast decoder runs until it meets a fault. Two others then decode everything since the last key frame
/// again, one on a black and one on a white ground. They differ just where the loss reaches, however the
/// following frames move it about.
class SoundFrames {
 public:
  /// Keeps both references. Throws Error.
  SoundFrames(const AVStream& video, int threads, Progress& progress);

  /// Null at the end.
  void send(const AVPacket* packet);
  std::optional<SoundFrame> take();

 private:
  struct Sent {
    Packet packet;
    /// Bytes are known to be missing in it or before it.
    bool suspect = false;
    bool delivered = false;
  };

  [[nodiscard]] bool decodes_alone(const AVPacket& key, bool strict) const;
  void choose_strictness(const AVPacket& key);
  void start_fast();
  void start_pair();
  void decode(const Sent* sent);
  void decode_fast(const Sent* sent);
  void decode_twice(const Sent* sent);
  void compare(Frame on_black, const AVFrame& on_white);
  bool claim(const AVFrame& frame);

  const AVStream& video_;
  int threads_;
  Progress& progress_;
  /// Whether frames rest on earlier ones, and whether the pair of decoders can tell how.
  bool predicts_;
  bool traceable_;
  bool strict_ = true;
  Ffv1Check ffv1_check_;

  /// The first, or the other two.
  std::optional<Decoder> fast_;
  std::optional<Decoder> on_black_;
  std::optional<Decoder> on_white_;

  /// From the last key frame that was delivered.
  std::deque<Sent> history_;
  std::size_t history_bytes_ = 0;
  std::deque<SoundFrame> ready_;
  /// Numbers of packets.
  std::int64_t last_sent_ = 0;
  std::int64_t last_damaged_ = 0;
  bool follows_loss_ = false;
  /// Of a codec that is not traceable: packets are left out, or frames are, until a key frame.
  bool skips_packets_ = false;
  bool skips_frames_ = false;
};

}  // namespace scan39::detail
