#include "stream/motion.hpp"

#include <algorithm>
#include <cmath>

namespace scan39::detail {
namespace {

/// The share that the newest step has in the velocity: enough to follow a hand, and to halve the corners'
/// jitter.
constexpr float kVelocityGain = 0.6F;
/// The least ratio of two widths that are taken for the same.
constexpr float kSameWidthRatio = 0.8F;

Corners shifted(Corners corners, Point offset) {
  for (Point& corner : corners) corner = corner + offset;
  return corners;
}

/// The least shift that puts the smaller of two spans, whose centres are `offset` apart, inside the larger.
float shift_to_cover(float offset, float size, float other_size) {
  const float play = std::abs(size - other_size) / 2;
  return offset - std::clamp(offset, -play, play);
}

}  // namespace

bool same_width(const Outline& a, const Outline& b) {
  return std::min(a.width, b.width) >= kSameWidthRatio * std::max(a.width, b.width);
}

Motion::Motion(const Corners& corners, bool whole)
    : last_corners_(corners), first_centre_(centre_of(corners)), whole_(whole) {
  place(corners);
}

void Motion::place(const Corners& corners) {
  corners_ = corners;
  outline_ = Outline(corners);
}

void Motion::predict(float step_seconds) {
  coasted_seconds_ += step_seconds;
  place(shifted(corners_, velocity_ * step_seconds));
}

void Motion::measure(const Corners& corners) {
  const Point observed = (centre_of(corners) - last_centre()) * (1 / coasted_seconds_);
  velocity_ = measured_ ? velocity_ + (observed - velocity_) * kVelocityGain : observed;
  place(corners);
  last_corners_ = corners;
  coasted_seconds_ = 0;
}

void Motion::correct_whole(const Corners& corners) {
  // The centre of a part says little about the label's, so what parts gave is only a guess.
  const bool comparable = whole_ || same_width(outline_, Outline(corners));
  const Point before = velocity_;
  measured_ = measured_ && whole_;
  if (!whole_) first_centre_ = centre_of(corners);
  measure(corners);
  if (!comparable) velocity_ = before;
  measured_ = whole_;
  whole_ = true;
}

void Motion::correct_bars(const Corners& corners) {
  const Outline seen(corners);
  const bool comparable = same_width(outline_, seen);
  if (comparable || !whole_) {
    const bool turned = dot(seen.axis, outline_.axis) < 0;
    const Point before = velocity_;
    measure(turned ? Corners{corners[2], corners[3], corners[0], corners[1]} : corners);
    if (!comparable) velocity_ = before;
    measured_ = comparable && (measured_ || !whole_);
    return;
  }
  const Point offset = outline_.local(seen.centre);
  const Point shift = outline_.axis * shift_to_cover(offset.x, outline_.width, seen.width) +
                      quarter_turn(outline_.axis) * shift_to_cover(offset.y, outline_.height, seen.height);
  measure(shifted(corners_, shift));
}

void Motion::scale(Point factor) {
  const auto apply = [&](Point& point) { point = {point.x * factor.x, point.y * factor.y}; };
  std::ranges::for_each(corners_, apply);
  std::ranges::for_each(last_corners_, apply);
  apply(first_centre_);
  apply(velocity_);
  outline_ = Outline(corners_);
}

}  // namespace scan39::detail
