#include "stream/impression.hpp"

#include <algorithm>
#include <utility>

namespace scan39::detail {
namespace {

/// In frames.
constexpr int kConvinced = 3;
constexpr int kMostLead = 10;
/// The share of its weight that a frame keeps with each later one.
constexpr float kMemory = 0.97F;
/// Book spines look like a barcode in up to half of the frames.
constexpr float kLeastOdds = 2;
constexpr double kLeastSteadyShare = 0.7;

}  // namespace

void Impression::add(const Sighting& sighting, bool steady) {
  const Likeness likeness = sighting.likeness;
  barcode_width_ *= kMemory;
  texture_width_ *= kMemory;
  (likeness == Likeness::texture ? texture_width_ : barcode_width_) +=
      length(length_vector_of(sighting.corners));
  if (likeness != Likeness::texture) barcode_frames_ = std::min(barcode_frames_ + 1, kConvinced);
  if (likeness == Likeness::code39) code39_lead_ = std::min(code39_lead_ + 1, kMostLead);
  if (likeness == Likeness::other_symbology) code39_lead_ = std::max(code39_lead_ - 1, -kMostLead);
  frames_ += std::exchange(missed_frames_, 0) + 1;
  steady_frames_ += steady ? 1 : 0;

  const Hint hint = sighting.hint;
  if (sighting.deferred || hint == Hint::other_symbology) return;
  if (hint != Hint::unknown || hint_ == Hint::cut_off) hint_ = hint;
  if (hint != Hint::cut_off && (hint != Hint::unknown || !uncut_hint_)) uncut_hint_ = hint;
}

void Impression::repeat() {
  ++frames_;
  ++steady_frames_;
}

bool Impression::may_be_barcode() const {
  return code39_lead_ >= kConvinced || barcode_width_ > texture_width_;
}

bool Impression::is_barcode() const {
  return barcode_frames_ >= kConvinced && barcode_width_ >= kLeastOdds * texture_width_;
}

bool Impression::is_label() const {
  return is_trusted_ || code39_lead_ >= kConvinced ||
         (is_barcode() && steady_frames_ >= kConvinced &&
          static_cast<double>(steady_frames_) >= kLeastSteadyShare * static_cast<double>(frames_));
}

}  // namespace scan39::detail
