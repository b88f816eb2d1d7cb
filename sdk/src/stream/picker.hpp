#pragma once

#include <cstdint>
#include <span>

#include "scan39/stream.hpp"
#include "stream/track.hpp"

namespace scan39::detail {

/// Chooses the one label that a stream reports, for a rule other than Pick::all.
class Picker {
 public:
  explicit Picker(Pick rule) : rule_(rule) {}

  /// Null where there is no label. `middle` is that of the view.
  Track* choose(std::span<Track> tracks, Point middle);

 private:
  /// The lowest wins.
  [[nodiscard]] float cost_of(const Track& track, Point middle) const;

  Pick rule_;
  std::int64_t chosen_id_ = 0;
};

}  // namespace scan39::detail
