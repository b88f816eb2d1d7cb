#pragma once

#include <array>
#include <vector>

#include "chain/chain.hpp"

namespace scan39::detail {

/// Finds marks on the paper both above a character and below it: a strap, a stroke or a glint that runs on
/// beyond the bars. The scorer sees the same paper, but cannot know how blank it is along the rest of the
/// symbol.
class Overhang {
 public:
  void measure(Strip& strip, const Chain& chain, Exposure exposure);

  /// How far the plainest such mark stands out on its fainter side. 1 is about where the eye sees it.
  [[nodiscard]] float at(int character) const;

 private:
  void measure_side(std::span<const float> paper, const Chain& chain, Exposure exposure,
                    std::vector<float>& marks);

  /// Above the bars and below them: how much lighter each stretch is than those around it.
  std::array<std::vector<float>, 2> marks_;
  /// In stretches, from the top to the bottom.
  int most_slant_ = 0;
  std::vector<float> greys_;
};

}  // namespace scan39::detail
