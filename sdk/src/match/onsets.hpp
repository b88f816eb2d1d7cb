#pragma once

#include <vector>

#include "fit/profile.hpp"

namespace scan39::detail {

/// A place where a stretch that is lighter, or darker, than all that follows gives way to bars.
struct Onset {
  bool mirrored = false;
  bool light_bars = false;
  int column = 0;  ///< In the oriented profile.
  float merit = 0;
};

/// Finds where the quiet zones of a profile may end, from both sides and in both polarities.
class OnsetFinder {
 public:
  /// `margin` is the columns at each end that lie beyond the ribbon's stations. The best comes first.
  const std::vector<Onset>& find(const Profile& grey, int margin);

 private:
  void add_onsets(bool mirrored, int margin);

  Profile profile_;
  std::vector<float> travel_;
  std::vector<std::pair<float, float>> block_ranges_;
  std::vector<Onset> onsets_;
};

}  // namespace scan39::detail
