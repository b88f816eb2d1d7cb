#include "match/anchors.hpp"

#include <cmath>
#include <numeric>

#include "match/bank.hpp"
#include "support/tune.hpp"

namespace scan39::detail {
namespace {

constexpr int kElement = static_cast<int>(kProfileColumnsPerElement);

/// Activity is compared over these many columns: a tight and a full quiet zone, and most of a character.
constexpr int kTightColumns = 3 * kElement / 2;
constexpr int kQuietColumns = 4 * kElement;
constexpr int kBarColumns = 6 * kElement;
TUNE(kOnsetsPerEnd, 3);
TUNE(kLeastOnset, 1.3F);

/// A character is 10 elements with its gap, and as few as 3 once blur has merged them.
constexpr float kNarrowestCharacter = 2.8F * kElement;
constexpr float kScaleStep = 1.075F;
constexpr int kScales = 23;
/// How far before and after an onset the first bar may begin, in character widths. A faint first bar lets
/// the onset fall on the second.
constexpr float kEarliest = 0.3F;
constexpr float kLatest = 0.15F;

TUNE(kLeastLikeness, 0.5F);

}  // namespace

void AnchorFinder::find_onsets(const Profile& profile) {
  const int size = profile.size();
  activity_.assign(size + 1, 0);
  for (int i = 0; i < size; ++i) {
    activity_[i + 1] = activity_[i] + std::abs(profile.values[std::min(i + 1, size - 1)] -
                                               profile.values[std::max(i - 1, 0)]);
  }
  contrasts_.assign(size, 0);
  for (int i = kQuietColumns; i + kBarColumns < size; ++i) {
    const float near = (activity_[i + kTightColumns] - activity_[i]) / kTightColumns;
    const float after = (activity_[i + kBarColumns] - activity_[i]) / kBarColumns;
    const float before = (activity_[i] - activity_[i - kTightColumns]) / kTightColumns * 0.6F +
                         (activity_[i] - activity_[i - kQuietColumns]) / kQuietColumns * 0.4F;
    // Bars go on: a lone edge, such as the label's own, leaves the far half calm.
    const float far = (activity_[i + kBarColumns] - activity_[i + kBarColumns / 2]) / (kBarColumns / 2.0F);
    contrasts_[i] = std::min({after, (after + near) / 2, 2 * far}) / (before + 0.15F * after + 0.3F);
  }
  onsets_.clear();
  while (onsets_.size() < kOnsetsPerEnd) {
    const auto best = std::max_element(contrasts_.begin(), contrasts_.end());
    if (*best < kLeastOnset) break;
    onsets_.push_back({static_cast<int>(best - contrasts_.begin()), *best});
    std::fill(best - kElement * 3 / 2, best + kElement * 3 / 2, 0.0F);
  }
}

void AnchorFinder::try_onset(const Profile& grey, const Onset& onset, bool mirrored) {
  ink_.orient(grey, mirrored, true);
  const auto mean = [&](int first, int count) {
    return std::accumulate(ink_.values.begin() + first, ink_.values.begin() + first + count, 0.0F) /
           static_cast<float>(count);
  };
  const bool light_bars = mean(onset.column, kBarColumns) > mean(onset.column - kTightColumns, kTightColumns);
  if (!light_bars) ink_.orient(grey, mirrored, false);

  std::array<Anchor, kScales + 2> by_scale{};
  std::array<Fit, Bank::kMaxPlaces> fits;
  float width = kNarrowestCharacter;
  for (int scale = 1; scale <= kScales; ++scale, width *= kScaleStep) {
    const float centre = static_cast<float>(onset.column) + width / 2;
    const int places =
        Bank::openings().slide(ink_, width, centre - kEarliest * width, centre + kLatest * width, fits);
    const Fit& best = *std::ranges::max_element(fits.begin(), fits.begin() + places, {}, &Fit::likeness);
    by_scale[scale] = {mirrored,
                       light_bars,
                       {best.centre, width, best.index % 2 == 0 ? kStartStop : kBackwards[kStartStop]},
                       best.index / 2,
                       best.likeness,
                       best.amplitude};
  }
  for (int scale = 1; scale <= kScales; ++scale) {
    Anchor anchor = by_scale[scale];
    const float rise = anchor.likeness - by_scale[scale - 1].likeness;
    const float fall = anchor.likeness - by_scale[scale + 1].likeness;
    if (anchor.likeness < kLeastLikeness || rise <= 0 || fall < 0) continue;
    anchor.character.width *= std::pow(kScaleStep, 0.5F * (rise - fall) / (rise + fall));
    // A small, blurred template fits any two bumps; among equals the larger one has shown more.
    anchor.rank = -std::log(1.03F - anchor.likeness) + 0.5F * std::log(onset.contrast) +
                  0.5F * std::log(anchor.character.width);
    anchors_.push_back(anchor);
  }
}

const std::vector<Anchor>& AnchorFinder::find(const Profile& grey) {
  anchors_.clear();
  for (const bool mirrored : {false, true}) {
    ink_.orient(grey, mirrored, true);
    find_onsets(ink_);
    for (const Onset& onset : onsets_) try_onset(grey, onset, mirrored);
  }
  std::ranges::sort(anchors_, std::greater{}, &Anchor::rank);
  return anchors_;
}

}  // namespace scan39::detail
