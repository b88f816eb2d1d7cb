#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
}

#include <mutex>
#include <opencv2/core.hpp>
#include <vector>

#include "capture/ffmpeg/container.hpp"

namespace scan39::detail {

using Frame = Handle<AVFrame, av_frame_free>;

/// A copy of `packet` whose number, which must be positive, comes back with its frame.
Packet numbered(const AVPacket& packet, std::int64_t number);
std::int64_t number_of(const AVPacket& packet);
std::int64_t number_of(const AVFrame& frame);
inline bool is_key(const AVPacket& packet) { return (packet.flags & AV_PKT_FLAG_KEY) != 0; }
bool is_key(const AVFrame& frame);

/// Whether FFmpeg's decoder carries on past missing parts, and writes all others into the picture it is
/// given.
bool leaves_holes(AVCodecID codec);

/// One of FFmpeg's decoders, which conceals nothing. FFmpeg does not tell which parts of a picture a stream
/// lacked, so each picture is given a ground that shows where nothing was written.
class Decoder {
 public:
  enum class Ground { as_it_comes, marked, black, white };
  struct Settings {
    Ground ground = Ground::as_it_comes;
    /// 0 for one a core.
    int threads = 1;
    /// Whether faults that the decoder could pass over count.
    bool strict = true;
  };

  /// Throws Error.
  Decoder(const AVStream& video, Settings settings);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// Takes a numbered packet, or null at the end. Receive all frames before the next.
  void send(const AVPacket* packet);
  /// Null when there is none yet, and while a fault is not taken.
  Frame receive();
  /// Whether there was an error, a missing reference or a hole in a marked ground since the last call.
  bool take_fault();
  /// Whether the last key frame that was decoded came with references to earlier ones.
  [[nodiscard]] bool key_looked_back() const { return key_looked_back_; }
  /// Covers every picture that the decoder still holds with its ground, black or white. Those of
  /// packets before `first_spoilt` still come out as they were. Needs one thread.
  void wipe(std::int64_t first_spoilt);

 private:
  struct Picture {
    Frame frame;
    /// Without the padding, which may stay unwritten.
    cv::Size shown;
    bool inspected = false;
    bool wiped = false;
    /// Its first plane from before it was wiped.
    cv::Mat unwiped{};
  };

  int provide(AVCodecContext& context, AVFrame& frame, int flags);
  void undo_wipe(AVFrame& frame);
  void inspect_up_to(std::int64_t number);

  Ground ground_;
  bool faulted_ = false;
  bool key_looked_back_ = false;
  /// The decoder's threads add to the pictures.
  std::mutex mutex_;
  std::vector<Picture> pictures_;
  Handle<AVCodecContext, avcodec_free_context> context_;
};

/// The first plane, which holds the luma, with a column for each sample of 8 or 16 bits.
cv::Mat first_plane(const AVFrame& frame);
/// The brightest value of such a sample.
int white_of(const AVFrame& frame);

}  // namespace scan39::detail
