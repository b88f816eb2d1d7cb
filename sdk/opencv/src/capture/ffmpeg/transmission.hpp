#pragma once

#include <deque>

#include "capture/ffmpeg/container.hpp"

namespace scan39::detail {

/// Tells a live source from one that ends, and gives each packet once, however often the source is opened.
class Transmission {
 public:
  /// Keeps `container` and `progress`. Throws Error for a live source that has ended since it was lost.
  Transmission(Container& container, const Request& request, Progress& progress);

  /// The next packet, which is valid until the next call. Null at the end, also where that comes early.
  const AVPacket* next();

 private:
  bool is_live(SourceKind kind);
  bool comes_faster_than_a_camera();

  Container& container_;
  Progress& progress_;
  std::shared_ptr<Recollection> recollection_;
  Packet packet_;
  std::deque<Packet> read_ahead_;
  /// Whether all packets so far came already before the source was lost.
  bool replays_;
};

}  // namespace scan39::detail
