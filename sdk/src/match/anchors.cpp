#include "match/anchors.hpp"

#include <cmath>

#include "match/bank.hpp"
#include "support/tune.hpp"

namespace scan39::detail {
namespace {

/// A character is 10 elements with its gap, under 3 once blur has merged them, and up to 17 where
/// noise was counted among them.
constexpr float kNarrowestCharacter = 2.4F * kProfileColumnsPerElement;
constexpr float kScaleStep = 1.1F;
constexpr int kScales = 22;
/// How far before and after an onset the first bar may begin, in character widths. A faint first bar lets
/// the onset fall on the second.
TUNE(kEarliest, 0.33F);
TUNE(kLatest, 0.04F);

TUNE(kLeastLikeness, 0.7F);

}  // namespace

std::array<Anchor, 3> find_anchors(const Profile& ink, int onset) {
  const auto width_at = [](float scale) { return kNarrowestCharacter * std::pow(kScaleStep, scale - 1); };
  std::array<Fit, kScales + 2> best{};
  std::array<Fit, Bank::kMaxPlaces> fits;
  for (int scale = 1; scale <= kScales; ++scale) {
    const float width = width_at(static_cast<float>(scale));
    const float centre = static_cast<float>(onset) + width / 2;
    const int places =
        Bank::openings().slide(ink, width, centre - kEarliest * width, centre + kLatest * width, fits);
    best[scale] = *std::ranges::max_element(fits.begin(), fits.begin() + places, {}, &Fit::likeness);
  }
  std::array<Anchor, 3> anchors{};
  for (int scale = 1; scale <= kScales; ++scale) {
    const Fit& fit = best[scale];
    const float rise = fit.likeness - best[scale - 1].likeness;
    const float fall = fit.likeness - best[scale + 1].likeness;
    if (fit.likeness < kLeastLikeness || rise <= 0 || fall < 0) continue;
    const float width = width_at(static_cast<float>(scale) + 0.5F * (rise - fall) / (rise + fall));
    // A small, blurred template fits any two bumps; among equals the larger one has shown more.
    const float merit = std::sqrt(width) / (1.03F - fit.likeness);
    if (merit <= anchors.back().merit) continue;
    anchors.back() = {{fit.centre, width, Bank::end_value(fit.index)}, fit.index / 2, fit.amplitude, merit};
    std::ranges::sort(anchors, std::greater{}, &Anchor::merit);
  }
  return anchors;
}

}  // namespace scan39::detail
