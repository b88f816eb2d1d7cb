#pragma once

#include <span>
#include <vector>

#include "change/change_map.hpp"
#include "change/shift_finder.hpp"
#include "reader/frame_scanner.hpp"
#include "stream/clock.hpp"

namespace scan39::detail {

/// Decides which parts of a stream's frames are searched: those that have changed or come into view, and
/// those where a label is in doubt. For the rest it remembers what the last search found, which is mostly
/// nothing. Each frame takes narrow(), a scan, and learn().
class Lookout {
 public:
  /// Sets the plan's `parts` and `kept`, unless all of the frame must be searched. They are valid until
  /// learn(). `picture` begins at `origin` in the frame. `now` rises until a new stream begins.
  void narrow(const Luma& picture, Point origin, std::span<const Doubt> doubts, Duration now, ScanPlan& plan);

  /// Takes the sightings of that scan. `followed` says that it looked only at the expected labels.
  void learn(const Luma& picture, std::span<const Sighting> sightings, bool followed);

 private:
  /// A part that changed so many frames ago.
  struct Recent {
    Rect part;
    int age = 0;
  };

  void follow_camera(const Luma& picture);
  void guess_at_slim_label(const Rect& part);
  // Each of these returns false once a search of all is the cheaper.
  bool add_part(Rect part);
  bool add_label(const Rect& box);
  bool add_changes();
  bool add_doubts(std::span<const Doubt> doubts);
  bool add_disturbed(std::span<const Expectation> expected);
  bool add_new_edges();
  [[nodiscard]] Rect box_of(const Corners& corners) const;
  [[nodiscard]] bool is_disturbed(const Sighting& sighting) const;

  Rect frame_;
  Point origin_;
  Reference reference_;
  ShiftFinder shift_finder_;
  /// Since the frame before.
  Shift shift_;
  ChangeMap changes_;
  std::vector<Recent> recent_;
  std::vector<Rect> parts_;
  /// As ScanPlan::part_levels and ScanPlan::guesses.
  int levels_ = 0;
  std::vector<Region> guesses_;

  /// The first `known_count_` are the last frame's sightings; the rest keep their memory.
  std::vector<Sighting> known_;
  std::size_t known_count_ = 0;

  Duration now_{};
  Duration last_full_search_{};
  int frames_since_full_search_ = 0;
  /// Whether the reference and the sightings stand for the last frame. They do not after a failure.
  bool in_step_ = false;
  bool narrowed_ = false;
  /// Whether the strips that came into view were left for the next frame.
  bool edges_wait_ = false;
};

}  // namespace scan39::detail
