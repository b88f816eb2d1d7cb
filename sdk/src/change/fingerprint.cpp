#include "change/fingerprint.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace scan39::detail {
namespace {

/// Samples are this many narrow elements apart, and a pixel at the least. Another character moves some edge
/// by a whole element or more.
constexpr float kStepElements = 0.6F;
constexpr int kMostColumns = 2048;
/// The lines reach this share of the label's length into each quiet zone.
constexpr float kQuietShare = 0.03F;

/// So many samples are judged together.
constexpr int kStretch = 4;
/// A stretch has changed when its mean difference is this many times the noise, and this share of the swing
/// more.
constexpr float kNoiseReserve = 2.5F;
constexpr float kSwingShare = 0.2F;
/// In grey levels. Below this mean difference the pixels are the same, but for a codec's rounding.
constexpr float kRepeatDifference = 0.2F;
/// A source has no noise below this one, so that a source is either noiseless or gives few repeats. Each
/// frame has this weight in its mean.
constexpr float kMostFlutter = 2 * kRepeatDifference;
constexpr float kFlutterWeight = 0.25F;
/// A change is partial when this share of the stretches differ by less than so many times the noise. The
/// least motion stirs more of them.
constexpr float kLeastQuietShare = 0.5F;
constexpr float kQuietReserve = 1.5F;

}  // namespace

void Fingerprint::take(const Pixels& pixels, const Outline& label, float element) {
  const float reach = (1 + 2 * kQuietShare) * label.width;
  const float wanted = std::min<float>(reach / std::max(1.0F, kStepElements * element), kMostColumns);
  const int columns = (static_cast<int>(wanted) / kMaxLanes + 1) * kMaxLanes;
  const Point down = quarter_turn(label.axis) * (label.height / 2);
  grid_ = {label.centre - label.axis * (reach / 2) - down * 0.5F,
           label.axis * (reach / static_cast<float>(columns)), down, columns, 2};
  greys_.resize(std::size_t{2} * columns);
  pixels.sample(grid_, 1, greys_.data());
  const auto count = static_cast<float>(greys_.size());
  const float mean = std::accumulate(greys_.begin(), greys_.end(), 0.0F) / count;
  seen_ = greys_;
  swing_ = 0;
  for (const float grey : greys_) swing_ += std::abs(grey - mean) / count;
}

Fingerprint::Change Fingerprint::compare(const Pixels& pixels, Point shift) {
  if (greys_.empty()) return Change::whole;
  grid_.origin = grid_.origin + shift;
  std::swap(seen_, before_);
  seen_.resize(greys_.size());
  pixels.sample(grid_, 1, seen_.data());
  const float least = kStretch * (kNoiseReserve * pixels.pyramid->noise(0) + kSwingShare * swing_ + 1);
  const float most_quiet = kStretch * (kQuietReserve * pixels.pyramid->noise(0) + 1);
  float total = 0;
  int quiet = 0;
  int changed = 0;
  for (std::size_t first = 0; first < greys_.size(); first += kStretch) {
    float sum = 0;
    for (std::size_t i = first; i < first + kStretch; ++i) sum += std::abs(seen_[i] - greys_[i]);
    total += sum;
    quiet += sum < most_quiet ? 1 : 0;
    changed += sum > least ? 1 : 0;
  }
  const auto count = static_cast<float>(greys_.size());
  if (changed > 0)
    return static_cast<float>(quiet * kStretch) < kLeastQuietShare * count ? Change::whole : Change::partial;
  float step = 0;
  for (std::size_t i = 0; i < seen_.size(); ++i) step += std::abs(seen_[i] - before_[i]);
  step /= count;
  flutter_ = std::lerp(flutter_.value_or(step), step, kFlutterWeight);
  return total < kRepeatDifference * count ? Change::repeat : Change::noise;
}

bool Fingerprint::is_noiseless() const { return flutter_ && *flutter_ < kMostFlutter; }

}  // namespace scan39::detail
