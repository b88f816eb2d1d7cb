#include "capture/ffmpeg/transmission.hpp"

#include <algorithm>
#include <string_view>

namespace scan39::detail {
namespace {

/// A download is a file if it sends this many seconds or bytes of video at this multiple of real time. A
/// server may begin a live stream with a burst, back to the last key frame.
constexpr double kSecondsOfAFile = 20;
constexpr std::size_t kBytesOfAFile = std::size_t{64} << 20;
constexpr double kPaceOfAFile = 4;

std::size_t hash_of(const AVPacket& packet) {
  const std::string_view bytes(reinterpret_cast<const char*>(packet.data), packet.size);
  return std::hash<std::string_view>()(bytes) + static_cast<std::size_t>(packet.pts);
}

}  // namespace

Transmission::Transmission(Container& container, const Request& request, Progress& progress)
    : container_(container),
      progress_(progress),
      recollection_(request.recollection),
      replays_(recollection_->was_live) {
  progress_.finished = replays_ && container_.is_closed_playlist();
  if (progress_.finished) fail("the stream has ended");
  if (!replays_ && !is_live(request.kind)) return;
  recollection_->was_live = true;
  container_.take_as_live();
}

bool Transmission::is_live(SourceKind kind) {
  if (container_.is_described()) return true;
  if (container_.segmented()) return !container_.is_closed_playlist();
  return kind == SourceKind::url && !container_.states_an_end() &&
         !(container_.is_download() && comes_faster_than_a_camera());
}

bool Transmission::comes_faster_than_a_camera() {
  const Clock::time_point start = Clock::now();
  const double frame_seconds = 1 / std::clamp(container_.fps(), 1.0, 120.0);
  std::size_t bytes = 0;
  for (int frames = 0; frames * frame_seconds < kSecondsOfAFile && bytes < kBytesOfAFile; ++frames) {
    Packet packet = container_.read();
    if (!packet) return container_.fault().empty();
    bytes += packet->size;
    read_ahead_.push_back(std::move(packet));
    if (std::chrono::duration<double>(Clock::now() - start).count() * kPaceOfAFile >
        (frames + 1) * frame_seconds + 1)
      return false;
  }
  return true;
}

const AVPacket* Transmission::next() {
  // A playlist that is opened again starts some segments back, and a download at its beginning.
  const bool may_repeat = container_.live() && (container_.segmented() || container_.is_download());
  for (int skipped = 0;; ++skipped) {
    packet_ = read_ahead_.empty() ? container_.read() : std::move(read_ahead_.front());
    if (!read_ahead_.empty()) read_ahead_.pop_front();
    if (!packet_) {
      // A file that is sent slowly and without its size shows what it is only by coming again.
      progress_.finished = container_.is_download() && skipped > 0 && !progress_.abandoned;
      return nullptr;
    }
    const bool is_new = !may_repeat || recollection_->note(hash_of(*packet_));
    replays_ = replays_ && !is_new;
    if (!replays_) return packet_.get();
  }
}

}  // namespace scan39::detail
