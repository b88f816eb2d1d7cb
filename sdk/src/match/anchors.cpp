#include "match/anchors.hpp"

#include <cmath>

#include "fit/bank.hpp"
#include "support/parabola.hpp"

namespace scan39::detail {
namespace {

/// A character is 10 elements with its gap, under 3 once blur has merged them, and up to 17 where
/// noise was counted among them.
constexpr float kNarrowestCharacter = 2.4F * kProfileColumnsPerElement;
constexpr float kScaleStep = 1.1F;
constexpr int kScales = 22;
/// How far before and after an onset the first bar may begin, in character widths. A faint first bar lets
/// the onset fall on the second.
constexpr float kEarliest = 0.33F;
constexpr float kLatest = 0.04F;

/// The least likeness of an anchor, and the misfit below which a better one says little more.
constexpr float kLeastLikeness = 0.7F;
constexpr float kLeastMisfit = 0.03F;

}  // namespace

std::array<Anchor, 3> find_anchors(const Profile& ink, int onset) {
  const auto width_at = [](float scale) { return kNarrowestCharacter * std::pow(kScaleStep, scale - 1); };
  std::array<Fit, kScales + 2> best{};

  for (int scale = 1; scale <= kScales; ++scale) {
    const float width = width_at(static_cast<float>(scale));
    const float centre = static_cast<float>(onset) + width / 2;
    best[scale] =
        Bank::openings().slide(ink, width, centre - kEarliest * width, centre + kLatest * width).best();
  }
  std::array<Anchor, 3> anchors{};
  for (int scale = 1; scale <= kScales; ++scale) {
    const Fit& fit = best[scale];
    const float smaller = best[scale - 1].likeness;
    const float larger = best[scale + 1].likeness;
    if (fit.likeness < kLeastLikeness || fit.likeness <= smaller || fit.likeness < larger) continue;
    const float width = width_at(static_cast<float>(scale) + top_of_parabola(smaller, fit.likeness, larger));
    // A small, blurred template fits any two bumps; among equals the larger one has shown more.
    const float merit = std::sqrt(width) / (1 - fit.likeness + kLeastMisfit);
    if (merit <= anchors.back().merit) continue;
    anchors.back() = {{fit.centre, width, Bank::end_value(fit.index)}, fit.index / 2, fit.amplitude, merit};
    std::ranges::sort(anchors, std::greater{}, &Anchor::merit);
  }
  return anchors;
}

}  // namespace scan39::detail
