#pragma once

#include <utility>
#include <vector>

#include "score/strip.hpp"

namespace scan39::detail {

/// A place where a stretch that is lighter, or darker, than all that follows gives way to bars.
struct Onset {
  /// 1 where the bars follow it in the strip's order, and -1 where they lie before it.
  int direction = 1;
  bool light_bars = false;
  float column = 0;
  float merit = 0;
};

/// Finds where the quiet zones of a profile may end, from both sides and in both polarities.
class OnsetFinder {
 public:
  /// The best comes first.
  const std::vector<Onset>& find(const Strip& strip);

 private:
  void add_onsets(int direction, int margin);

  /// The profile in the direction at hand.
  std::vector<float> greys_;
  std::vector<float> travel_;
  std::vector<std::pair<float, float>> block_ranges_;
  std::vector<Onset> onsets_;
};

}  // namespace scan39::detail
