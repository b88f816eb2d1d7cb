#include "check/stray.hpp"

#include <algorithm>
#include <cmath>

#include "check/acceptance.hpp"

namespace scan39::detail {

bool may_have_strayed(const Ribbon& ribbon, Strip& strip, Place symbol) {
  // Around faint bars, noise alone swings as much as they do.
  if (ribbon.faint || ribbon.coherence >= kAcceptance.least_hemmed_coherence) return false;
  // Over an element, bars swing fully and finer grain hardly adds up.
  constexpr int kLag = static_cast<int>(kStripColumnsPerElement) - 1;
  const auto swing_of = [&, slices = strip.slices()](Strip::Line line) {
    const int end = std::min(static_cast<int>(symbol.end), strip.columns()) - kLag;
    float swing = 0;
    for (int column = std::max(0, static_cast<int>(symbol.start)); column < end; column += 2)
      swing += std::abs(slices[column + kLag][line] - slices[column][line]);
    return swing;
  };
  return std::min(swing_of(Strip::kPaperAbove), swing_of(Strip::kPaperBelow)) >
         kAcceptance.hemmed_swing * swing_of(Strip::kProfile);
}

}  // namespace scan39::detail
