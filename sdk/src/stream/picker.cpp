#include "stream/picker.hpp"

#include <algorithm>
#include <cmath>

namespace scan39::detail {
namespace {

/// The cost of the last choice counts at this share. Otherwise jitter would choose two equal labels in turn.
constexpr float kKeptCost = 0.85F;
/// The distance to a label's centre decides only between labels whose bars are about equally near.
constexpr float kCentreWeight = 0.1F;

/// A label that is unread, or missing for a moment, still stands before its neighbours.
bool competes(const Track& track) {
  if (track.is_refused() || track.state == Track::State::replaced) return false;
  if (track.state != Track::State::unread) return true;
  return !track.impression.is_other_symbology() &&
         (track.in_view ? track.may_be_barcode() : track.impression.is_label());
}

}  // namespace

float Picker::cost_of(const Track& track, Point middle) const {
  const Outline& label = track.motion.outline();
  const float share = track.id == chosen_id_ ? kKeptCost : 1;
  if (rule_ == Pick::largest) return share / (label.width * label.height);
  const Point offset = label.local(middle);
  const Point outside{std::max(0.0F, std::abs(offset.x) - label.width / 2),
                      std::max(0.0F, std::abs(offset.y) - label.height / 2)};
  return share * (length(outside) + kCentreWeight * length(offset));
}

Track* Picker::choose(std::span<Track> tracks, Point middle) {
  Track* best = nullptr;
  for (Track& track : tracks) {
    if (competes(track) && (best == nullptr || cost_of(track, middle) < cost_of(*best, middle)))
      best = &track;
  }
  chosen_id_ = best != nullptr ? best->id : 0;
  return best;
}

}  // namespace scan39::detail
