#pragma once

#include <span>
#include <vector>

#include "reader/sighting.hpp"
#include "stream/frame_size.hpp"
#include "stream/track.hpp"

namespace scan39::detail {

/// Decides which sighting of a frame belongs to which track. It keeps its memory from frame to frame.
class Pairing {
 public:
  static constexpr int kNoTrack = -1;

  struct Match {
    int track = kNoTrack;
    /// The sighting lies on the track's prediction and no other could be meant, so its evidence may be added
    /// to that of earlier frames.
    bool certain = false;
  };

  /// Begins a frame: pairs the sightings that have the value of a track near them, or look like a barcode and
  /// lie where a symbol should be. There is one match for each sighting, valid until the next call. No track
  /// gets two.
  std::span<const Match> pair_surest(std::span<const Track> tracks, std::span<const Sighting> sightings,
                                     FrameSize frame);
  /// Pairs what is left of the same tracks and sightings.
  void pair_by_place(std::span<const Track> tracks, std::span<const Sighting> sightings, FrameSize frame);

  [[nodiscard]] bool is_paired(std::size_t track) const { return sighting_of_track_[track] >= 0; }

 private:
  struct Candidate {
    float distance = 0;  ///< In pixels.
    int track = 0;
    int sighting = 0;
    bool overlaps = false;
  };

  template <class Rule>
  void run_round(std::span<const Track> tracks, std::span<const Sighting> sightings, const Rule& rule);

  std::vector<Outline> outlines_;
  std::vector<Candidate> candidates_;
  std::vector<Match> matches_;
  std::vector<int> sighting_of_track_;
};

/// Whether unread bars may stand for a track. Once a label's value is known, bars that may as well be the
/// ground's do so only where the label was recognised, or when they have just its size or height.
bool may_stand_for(const Track& track, const Sighting& sighting);

/// Whether unread bars near a track tell where along its axis the label is. A streak that is longer than the
/// label does not, and bars that may be the ground's do so only if they have just its size and place.
bool marks_place(const Track& track, const Sighting& sighting);

/// Whether `newer`, which has the value of the settled track `older`, is that label again and not another
/// with the same number.
bool is_same_label(const Track& older, const Track& newer, FrameSize frame);

}  // namespace scan39::detail
