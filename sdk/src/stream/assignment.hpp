#pragma once

#include <span>
#include <vector>

#include "reader/sighting.hpp"
#include "stream/track.hpp"

namespace scan39::detail {

/// Gives each sighting of a frame to at most one track, and each track at most one sighting: the cheapest
/// pair first, by one cost. It keeps its memory from frame to frame.
class Assignment {
 public:
  static constexpr int kNone = -1;

  struct Match {
    int track = kNone;
    /// The sighting lies on the track's prediction and no other could be meant, so its evidence may be added
    /// to that of earlier frames.
    bool certain = false;
  };

  void solve(std::span<const Track> tracks, std::span<const Sighting> sightings);

  [[nodiscard]] const Match& match_of(std::size_t sighting) const { return matches_[sighting]; }
  [[nodiscard]] bool is_matched(std::size_t track) const { return sighting_of_track_[track] != kNone; }

 private:
  struct Pair {
    float cost = 0;
    int track = 0;
    int sighting = 0;
    bool overlaps = false;
  };

  std::vector<Pair> pairs_;
  std::vector<Match> matches_;
  std::vector<int> sighting_of_track_;
};

}  // namespace scan39::detail
