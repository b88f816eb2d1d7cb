#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "reader/sighting.hpp"
#include "stream/assignment.hpp"
#include "stream/clock.hpp"
#include "stream/frame_size.hpp"
#include "stream/presence.hpp"
#include "stream/track.hpp"

namespace scan39::detail {

/// Keeps one track for each label: starts it, gives it what each frame shows, confirms it and ends it.
class Tracker {
 public:
  Tracker(int confirm, Duration forget) : confirm_(confirm), forget_(forget) {}

  /// Moves the tracks on to a new frame.
  void predict(const StreamClock& clock, FrameSize frame);
  /// Takes what that frame showed. Without `pixels`, labels are followed by their sightings alone.
  void update(std::span<const Sighting> sightings, const Pixels* pixels);
  /// Takes what each of the `frames` so far has shown as sure, however few they are.
  void trust_unanimous(std::int64_t frames);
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
  void give(const Sighting& sighting, bool certain, Track& track);
  void seek_unmatched(std::span<const Sighting> sightings);
  [[nodiscard]] Testimony testimony_at(const Track& track, const Presence& presence,
                                       std::span<const Sighting> sightings) const;
  void start_track(const Sighting& sighting);
  bool make_room(const Sighting& sighting);
  [[nodiscard]] Motion new_motion(const Corners& corners) const;
  void merge_covered();
  void confirm(Track& track);
  [[nodiscard]] bool is_gone(const Track& track) const;
  void expire();

  int confirm_;
  Duration forget_;
  Moment moment_;
  float step_seconds_ = 0;
  FrameSize frame_{};
  std::int64_t last_id_ = 0;
  std::vector<Track> tracks_;
  std::vector<Track> gone_;
  Assignment assignment_;
  /// Where confirmed labels are known to be in this frame.
  std::vector<Outline> taken_;
};

}  // namespace scan39::detail
