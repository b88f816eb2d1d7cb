#pragma once

#include <optional>
#include <span>
#include <vector>

#include "change/change_map.hpp"
#include "change/shift_finder.hpp"
#include "change/slim_finder.hpp"
#include "reader/frame_scanner.hpp"
#include "stream/track.hpp"

namespace scan39::detail {

/// Decides what is looked at in a stream's frames: the parts that have changed or come into view, and the
/// tracks whose pixels have changed or that another look may tell more of. The other tracks are carried over.
/// Each frame takes plan(), a scan, and learn().
class Lookout {
 public:
  /// Sets each track's `watch`. The plan is valid until the tracks change. `now` rises.
  ScanPlan plan(std::span<Track> tracks, const Pixels& pixels, Duration now);

  /// The bars that this plan carries over, read or not.
  [[nodiscard]] std::span<const Corners> resting() const { return resting_; }

  /// Says that the plan has been carried out.
  void learn(const Luma& picture);
  /// Says that the tracks are gone, so that all is searched next.
  void forget() { in_step_ = false; }

 private:
  bool follow_scene(const Pixels& pixels, Duration now);
  // Each of these returns false once a search of all is the cheaper.
  bool add_part(Rect part);
  bool add_changes();
  bool add_new_edges();
  bool add_tracks(std::span<Track> tracks);
  [[nodiscard]] bool has_changed(const Track& track) const;
  [[nodiscard]] Rect box_of(const Track& track) const;

  Rect frame_;
  Point origin_;
  Reference reference_;
  ShiftFinder shift_finder_;
  /// Since the frame before.
  Point shift_;
  ChangeMap changes_;
  SlimFinder slim_finder_;
  /// The parts that changed in the frame before.
  std::vector<Rect> recent_;

  /// As ScanPlan has them.
  std::vector<Rect> parts_;
  int levels_ = 0;
  std::vector<Region> guesses_;
  std::vector<Expectation> expected_;
  std::vector<Corners> unchanged_;
  std::vector<Corners> resting_;

  Duration now_{};
  Duration last_frame_{};
  Duration last_full_search_{};
  /// Whether the reference and the tracks stand for the last frame. They do not after a failure.
  bool in_step_ = false;
  bool narrowed_ = false;
  /// Frames for which the strips that came into view have been left.
  int edge_wait_ = 0;
};

/// What a scan should know of a track that is looked at. Nothing if the locator alone must find it.
std::optional<Expectation> expectation_of(const Track& track);

}  // namespace scan39::detail
