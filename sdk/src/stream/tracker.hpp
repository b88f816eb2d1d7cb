#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "reader/sighting.hpp"
#include "stream/clock.hpp"
#include "stream/dazzle.hpp"
#include "stream/pairing.hpp"
#include "stream/track.hpp"

namespace scan39::detail {

/// Keeps one track for each label, and settles its value.
class Tracker {
 public:
  Tracker(int confirm, Duration forget) : confirm_(confirm), forget_(forget) {}

  /// Moves the tracks on to a new frame.
  void predict(const StreamClock& clock, FrameSize frame);
  /// Takes what that frame showed. One that was not `searched` says nothing of unsettled tracks.
  /// Without `pixels`, labels are followed by their sightings alone.
  void update(std::span<const Sighting> sightings, bool searched, const Pixels* pixels);
  /// Ends every track.
  void finish();

  /// From the oldest to the newest.
  [[nodiscard]] std::span<Track> tracks() { return tracks_; }
  [[nodiscard]] std::span<const Track> tracks() const { return tracks_; }
  [[nodiscard]] FrameSize frame() const { return frame_; }
  /// Null when there is none.
  [[nodiscard]] Track* find(std::int64_t id);
  /// Tracks whose labels are gone. The caller empties it.
  [[nodiscard]] std::vector<Track>& gone() { return gone_; }

 private:
  std::span<const Pairing::Match> pair(std::span<const Sighting> sightings, const Pixels* pixels);
  void hold_under_glare(const Pixels& pixels);
  void recognise(Track& track, std::span<const Sighting> sightings, const Pixels& pixels);
  void follow(Track& track, const Corners& corners, const Sighting& sighting);
  void observe(Track& track, const Sighting& sighting, bool certain);
  void share_bars(const Sighting& sighting);
  void start_track(const Sighting& sighting);
  bool make_room(const Sighting& sighting);
  void review(Track& track);
  void guess_velocity(Motion& motion) const;
  void absorb_covered();
  void settle(Track& track);
  [[nodiscard]] bool has_been_away(const Track& track) const;
  [[nodiscard]] bool may_return(const Track& track) const;
  void expire();

  int confirm_;
  Duration forget_;
  Duration now_{};
  float step_seconds_ = 0;
  FrameSize frame_{};
  std::int64_t last_id_ = 0;
  std::vector<Track> tracks_;
  std::vector<Track> gone_;
  Pairing pairing_;
  Dazzle dazzle_;
};

}  // namespace scan39::detail
