#include "check/cover.hpp"

#include <algorithm>

#include "check/cover_kernels.hpp"

namespace scan39::detail {
namespace {

/// From paper to ink, and beyond them as far as the picture goes: a glint is lighter than paper.
CoverGreys greys_for(const Window& seen) {
  float lightest = 0;
  float darkest = 1;
  for (const float ink : seen) {
    lightest = std::min(lightest, ink);
    darkest = std::max(darkest, ink);
  }
  CoverGreys greys;
  for (int i = 0; i < kCoverGreys; ++i)
    greys[i] = lightest + (darkest - lightest) * static_cast<float>(i) / (kCoverGreys - 1);
  return greys;
}

}  // namespace

float leave_after_cover(const Window& seen, const Window& drawn, float toll, Window& left) {
  const CoverGreys greys = greys_for(seen);
  CoverTotals totals;
  total_covers(seen, drawn, greys, toll, totals);
  CoverGreys least = totals.back()[0];
  for (const CoverGreys& stage : totals.back()) {
    for (int grey = 0; grey < kCoverGreys; ++grey) least[grey] = std::min(least[grey], stage[grey]);
  }
  const auto grey = std::ranges::min_element(least) - least.begin();

  // Back from the last sample, each takes the cheapest stage that is not later than that of the one after it.
  float tolls = 0;
  int stage = kCoverStages - 1;
  for (int i = kWindow - 1; i >= 0; --i) {
    for (int earlier = stage - 1; earlier >= 0; --earlier) {
      if (totals[i][earlier][grey] < totals[i][stage][grey]) stage = earlier;
    }
    left[i] = seen[i] - drawn[i];
    const auto opacity = static_cast<float>(opacity_of(stage));
    if (opacity == 0) continue;
    const float range = (greys[grey] - drawn[i]) / kOpacities;
    const float faintest = range * (opacity - 1);
    left[i] -=
        std::clamp(left[i], std::min(faintest, faintest + range), std::max(faintest, faintest + range));
    tolls += toll;
  }
  return tolls;
}

}  // namespace scan39::detail
