#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "change/fingerprint.hpp"
#include "reader/sighting.hpp"
#include "stream/clock.hpp"

namespace scan39::detail {

/// Counts the readings of one label that agree.
///
/// A reading is a frame that is sure by itself, or a run of frames in which every position became sure, and
/// never of two characters. Should one label be swapped for another during a run, the run could spell a value
/// that neither has. No two readings share a frame, so of two that agree, one lies wholly before or after the
/// swap; hence a joined one never confirms alone.
///
/// A torn frame, or a display in mid-change, shows such a value all at once. So a value that has replaced
/// another needs new pixels for each reading, and if it has an end of the other, it must outlast the change.
class Tally {
 public:
  /// `change` is that of the label's pixels since the last sighting.
  void add(const Sighting& sighting, Fingerprint::Change change, Duration now);
  /// Ends the run of frames, when the next one might show another label.
  void break_run() { run_.clear(); }
  /// Adds the readings that an earlier track made of the same value.
  void take_over(const Tally& earlier);
  /// Says that the label lies where one with `raw` just did. Where that had no noise, the same pixels are all
  /// that its source will ever give.
  void succeed(const std::string& raw, bool noiseless);

  /// The value that was last read, or empty.
  [[nodiscard]] const std::string& raw() const { return raw_; }
  /// Of the best reading.
  [[nodiscard]] float confidence() const { return votes_.confidence; }
  /// As the last sighting that saw both ends had them.
  [[nodiscard]] float elements() const { return elements_; }
  [[nodiscard]] bool light_bars() const { return light_bars_; }
  [[nodiscard]] bool confirms(int frames) const;
  /// Whether each of so many frames was sure of it by itself.
  [[nodiscard]] bool is_unanimous(std::int64_t frames) const {
    return votes_.sure_alone && votes_.readings >= frames;
  }

 private:
  /// For `raw_`.
  struct Votes {
    int readings = 0;
    /// Those that did not see the pixels of the one before.
    int fresh = 0;
    float confidence = 0;
    bool sure_alone = false;
    /// A sweep shows a label once, so the stitcher counts the frames that agree, for each character.
    bool stitched = false;
    /// Where it was first read, and whether it has left that place.
    Point place{};
    bool has_moved = false;
    Duration first{};
    Duration last{};
    /// When a part of the label last changed, or else `first`.
    Duration calm_since{};
  };
  struct Predecessor {
    std::string raw;
    bool noiseless = false;
    /// Whether a value since has had its head or its tail.
    bool lingers = false;
  };

  /// Adds a frame to the run. Returns the weakest lead once every position is sure.
  std::optional<float> join(const Sighting& sighting, bool is_repeat);
  void count(const std::string& raw, float confidence, const Outline& place, Fingerprint::Change change,
             Duration now);

  /// What the run knows of each position. Empty between runs.
  std::vector<Winner> run_;
  int run_frames_ = 0;
  std::string joined_;
  std::string raw_;
  Votes votes_;
  Predecessor predecessor_;
  float elements_ = 0;
  bool light_bars_ = false;
};

}  // namespace scan39::detail
