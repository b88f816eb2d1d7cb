#pragma once

#include <string>
#include <vector>

#include "reader/sighting.hpp"

namespace scan39::detail {

/// Counts the readings of one label that agree.
///
/// A reading is a frame that is sure by itself, or a run of frames in which every position was sure at
/// least once, and never of two characters. Unsure looks do not add up: they may all see one blemish.
///
/// Should one label be swapped for another during a run, the run could spell a value that neither has. No two
/// readings share a frame, so of two that agree, one lies wholly before or after the swap; hence a joined one
/// never confirms alone.
class Tally {
 public:
  void add(const Sighting& sighting);
  /// Ends the run of frames, when the next one might show another label.
  void break_run() { run_.clear(); }

  /// The value that was last read, or empty.
  [[nodiscard]] const std::string& raw() const { return raw_; }
  /// Of the best reading.
  [[nodiscard]] float confidence() const { return confidence_; }
  /// Sighting::elements of the last that saw both ends, or 0.
  [[nodiscard]] float elements() const { return elements_; }
  [[nodiscard]] bool confirms(int frames) const;

  /// Whether the sighting is sure of something that `raw` does not have.
  [[nodiscard]] bool contradicted_by(const Sighting& sighting) const;

 private:
  /// Adds a frame to the run, and counts the run as a reading once every position has been sure.
  void join(const Evidence& evidence);
  void count(const std::string& raw, float confidence);
  void start_over();

  /// For each position, the surest single look of the run. Empty between runs.
  std::vector<Winner> run_;
  int run_frames_ = 0;
  std::string joined_;
  std::string raw_;
  float confidence_ = 0;
  float elements_ = 0;
  int readings_ = 0;
  bool sure_alone_ = false;
  /// A sweep shows a label once, so the frames that agree are counted for each character, by the stitcher.
  bool stitched_ = false;
};

}  // namespace scan39::detail
