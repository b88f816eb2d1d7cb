#pragma once

#include <vector>

#include "match/model.hpp"
#include "match/profile.hpp"

namespace scan39::detail {

/// A place where a symbol may begin, seen from one end of a profile.
struct Anchor {
  bool mirrored = false;
  bool light_bars = false;
  /// In the oriented profile. Its value is the start character or its backwards pattern.
  Placement character;
  int guess = 0;
  float likeness = 0;
  float amplitude = 0;
  float rank = 0;
};

/// Looks for start and stop characters, at every scale, where calm gives way to bars.
class AnchorFinder {
 public:
  /// The best first.
  const std::vector<Anchor>& find(const Profile& grey);

 private:
  struct Onset {
    int column;
    float contrast;  ///< Of the activity after it to that before.
  };
  void find_onsets(const Profile& profile);
  void try_onset(const Profile& grey, const Onset& onset, bool mirrored);

  Profile ink_;
  std::vector<float> activity_;
  std::vector<float> contrasts_;
  std::vector<Onset> onsets_;
  std::vector<Anchor> anchors_;
};

}  // namespace scan39::detail
