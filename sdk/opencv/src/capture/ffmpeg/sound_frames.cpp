#include "capture/ffmpeg/sound_frames.hpp"

#include <algorithm>
#include <array>
#include <opencv2/imgproc.hpp>
#include <utility>

namespace scan39::detail {
namespace {

using Ground = Decoder::Ground;

constexpr std::size_t kMostHistoryBytes = std::size_t{64} << 20;
constexpr std::size_t kMostHistoryPackets = 3000;
/// For one packet of the history, which the caller does not see pass.
constexpr std::chrono::seconds kLongestDecoding{10};
/// Packets without damage after which the fast decoder takes over again.
constexpr std::int64_t kCalmPackets = 300;
/// A true pixel lies between its values on the two grounds. Within this share of white, either will do.
constexpr double kHarmlessDifference = 1.0 / 16;
/// The side of the square that is hidden around each damaged pixel, so that no crumbs of bars are left.
constexpr int kHiddenSquare = 17;
/// A frame of which more is damaged is left out.
constexpr double kMostDamagedShare = 0.9;

bool predicts(AVCodecID codec) {
  const AVCodecDescriptor* description = avcodec_descriptor_get(codec);
  return description == nullptr || (description->props & AV_CODEC_PROP_INTRA_ONLY) == 0;
}

/// That of a decoder which runs alone, and must notice a loss by itself.
Ground ground_for_one(const AVStream& video) {
  return leaves_holes(video.codecpar->codec_id) ? Ground::marked : Ground::as_it_comes;
}

/// Disks and recorders fill what they lost with zeros, which HEVC decodes without complaint as blocks that
/// did not change. In a sound stream, so many come only before a start code or at the end.
bool has_blank_stretch(const AVPacket& packet) {
  constexpr std::array<char, 16> kZeros{};
  const std::string_view bytes(reinterpret_cast<const char*>(packet.data), packet.size);
  const std::size_t after = bytes.find_first_not_of('\0', bytes.find(kZeros.data(), 0, kZeros.size()));
  return after != std::string_view::npos && bytes[after] != 1;
}

}  // namespace

SoundFrames::SoundFrames(const AVStream& video, int threads, Progress& progress)
    : video_(video),
      threads_(threads),
      progress_(progress),
      predicts_(predicts(video.codecpar->codec_id)),
      traceable_(predicts_ && leaves_holes(video.codecpar->codec_id)) {
  start_fast();
}

bool SoundFrames::decodes_alone(const AVPacket& key, bool strict) const {
  Decoder trial(video_, {.ground = ground_for_one(video_), .strict = strict});
  trial.send(&key);
  Frame frame = trial.receive();
  if (!frame) {
    trial.send(nullptr);
    frame = trial.receive();
  }
  return frame && !trial.take_fault() && !trial.key_looked_back();
}

/// Some cameras break a rule that does not touch the picture, and do so in every frame.
void SoundFrames::choose_strictness(const AVPacket& key) {
  if (decodes_alone(key, true) || !decodes_alone(key, false)) return;
  strict_ = false;
  start_fast();
}

void SoundFrames::start_fast() {
  on_black_.reset();
  on_white_.reset();
  fast_.emplace(video_, Decoder::Settings{ground_for_one(video_), threads_, strict_});
}

void SoundFrames::start_pair() {
  fast_.reset();
  on_black_.emplace(video_, Decoder::Settings{Ground::black, 1, strict_});
  on_white_.emplace(video_, Decoder::Settings{Ground::white, 1, strict_});
  last_damaged_ = last_sent_;
  // Without its key frame, the first packet lacks all that it rests on.
  if (!is_key(*history_.front().packet)) history_.front().suspect = true;
  for (std::size_t index = 0; index < history_.size() && !progress_.abandoned; ++index) {
    progress_.allow(kLongestDecoding);
    decode_twice(&history_[index]);
  }
}

void SoundFrames::send(const AVPacket* packet) {
  if (packet == nullptr) {
    decode(nullptr);
    return;
  }
  if (video_.codecpar->codec_id == AV_CODEC_ID_FFV1 && !ffv1_check_.admits(*packet)) {
    ++progress_.dropped;
    return;
  }
  // FFmpeg's parsers hand a frame on when they see the next, so their flag comes one packet early.
  const bool is_flagged = (packet->flags & AV_PKT_FLAG_CORRUPT) != 0;
  const bool suspect =
      std::exchange(follows_loss_, is_flagged) || is_flagged || (traceable_ && has_blank_stretch(*packet));
  Sent sent{numbered(*packet, ++last_sent_), suspect && !is_key(*packet)};
  if (last_sent_ == 1 && is_key(*packet)) choose_strictness(*sent.packet);
  if (!traceable_) {
    decode(&sent);
    return;
  }
  if (!fast_ && is_key(*packet) && last_sent_ - last_damaged_ > kCalmPackets &&
      decodes_alone(*sent.packet, strict_)) {
    decode_twice(nullptr);
    start_fast();
  }
  history_bytes_ += packet->size;
  history_.push_back(std::move(sent));
  decode(&history_.back());

  const auto is_delivered_key = [](const Sent& old) { return old.delivered && is_key(*old.packet); };
  const auto kept =
      std::find_if(history_.rbegin(), history_.rend(), is_delivered_key) - history_.rbegin() + 1;
  while (std::ssize(history_) > kept || history_.size() > kMostHistoryPackets ||
         (history_bytes_ > kMostHistoryBytes && history_.size() > 1)) {
    history_bytes_ -= history_.front().packet->size;
    history_.pop_front();
  }
}

/// Null stands for the end, here and below.
void SoundFrames::decode(const Sent* sent) {
  if (fast_) {
    decode_fast(sent);
    // A pair that took over has caught up with the history, which does not hold the end.
    if (sent != nullptr || fast_) return;
  }
  decode_twice(sent);
}

void SoundFrames::decode_fast(const Sent* sent) {
  if (sent != nullptr && sent->suspect && traceable_) {
    start_pair();
    return;
  }
  if (sent != nullptr) skips_packets_ = sent->suspect || (skips_packets_ && !is_key(*sent->packet));
  if (sent != nullptr && skips_packets_) {
    ++progress_.dropped;
    return;
  }
  fast_->send(sent != nullptr ? sent->packet.get() : nullptr);
  for (;;) {
    Frame frame = fast_->receive();
    const bool faulted = fast_->take_fault();
    if (faulted && traceable_ && !history_.empty()) {
      start_pair();
      return;
    }
    if (!frame && !faulted) return;
    // An AVI file that has lost its index calls every frame a key frame.
    const bool is_fresh = !faulted && is_key(*frame) && frame->pict_type != AV_PICTURE_TYPE_P &&
                          frame->pict_type != AV_PICTURE_TYPE_B;
    skips_frames_ = faulted ? predicts_ : skips_frames_ && !is_fresh;
    if (faulted || skips_frames_) {
      ++progress_.dropped;
    } else if (claim(*frame)) {
      ready_.push_back({std::move(frame)});
    }
  }
}

void SoundFrames::decode_twice(const Sent* sent) {
  const AVPacket* packet = sent != nullptr ? sent->packet.get() : nullptr;
  on_black_->send(packet);
  on_white_->send(packet);
  // After an error, what was decoded before it may be wrong as well.
  const auto wipe_after = [&](bool fault) {
    if (!fault) return;
    on_black_->wipe(packet != nullptr ? number_of(*packet) : 0);
    on_white_->wipe(packet != nullptr ? number_of(*packet) : 0);
  };
  wipe_after(sent != nullptr && sent->suspect);
  for (;;) {
    Frame on_black = on_black_->receive();
    const Frame on_white = on_white_->receive();
    const bool faulted = on_black_->take_fault();
    on_white_->take_fault();
    if (faulted) last_damaged_ = last_sent_;
    wipe_after(faulted && !(on_black && is_key(*on_black)));
    if (on_black && on_white) {
      compare(std::move(on_black), *on_white);
    } else if (!faulted) {
      return;
    }
  }
}

void SoundFrames::compare(Frame on_black, const AVFrame& on_white) {
  if (!claim(*on_black)) return;
  cv::Mat damage;
  cv::absdiff(first_plane(*on_black), first_plane(on_white), damage);
  damage = damage > white_of(on_white) * kHarmlessDifference;
  if (cv::countNonZero(damage) == 0) {
    damage.release();
  } else {
    last_damaged_ = last_sent_;
    cv::dilate(damage, damage, cv::Mat::ones(kHiddenSquare, kHiddenSquare, CV_8UC1));
    if (cv::countNonZero(damage) > kMostDamagedShare * static_cast<double>(damage.total())) {
      ++progress_.dropped;
      return;
    }
    ++progress_.partly_hidden;
  }
  // A copy, since the decoder's own may yet be wiped.
  if (av_frame_make_writable(on_black.get()) < 0) throw std::bad_alloc();
  ready_.push_back({std::move(on_black), damage});
}

/// False for a frame that another decoder has delivered already.
bool SoundFrames::claim(const AVFrame& frame) {
  if (history_.empty()) return true;
  const std::int64_t index = number_of(frame) - number_of(*history_.front().packet);
  return index < 0 || index >= std::ssize(history_) || !std::exchange(history_[index].delivered, true);
}

std::optional<SoundFrame> SoundFrames::take() {
  if (ready_.empty()) return std::nullopt;
  SoundFrame first = std::move(ready_.front());
  ready_.pop_front();
  return first;
}

}  // namespace scan39::detail
