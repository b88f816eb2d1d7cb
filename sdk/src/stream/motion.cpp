#include "stream/motion.hpp"

#include <algorithm>
#include <cmath>

namespace scan39::detail {
namespace {

/// The share that the newest step has in the velocity: enough to follow a hand, and to halve the corners'
/// jitter.
constexpr float kVelocityGain = 0.6F;
/// Unread bars are placed less well.
constexpr float kBarsVelocityGain = 0.3F;
/// A centre jitters by up to so many pixels. That much of a step counts as if it had taken at least so long:
/// between frames that arrive in a burst it would otherwise make a label at rest seem to race away.
constexpr float kJitterPixels = 2;
constexpr float kJitterSeconds = 0.03F;
/// Bars of this share of a symbol's width tell its angle.
constexpr float kTurningWidths = 0.5F;
/// Bars of more than this have run on into the ground. Where they end says nothing of the symbol's speed.
constexpr float kRunOnWidths = 1.15F;

/// The least shift that puts the smaller of two spans, whose centres are `offset` apart, inside the larger.
float shift_to_cover(float offset, float size, float other_size) {
  const float play = std::abs(size - other_size) / 2;
  return offset - std::clamp(offset, -play, play);
}

}  // namespace

Motion::Motion(const Corners& corners, bool whole)
    : last_corners_(corners),
      first_centre_(centre_of(corners)),
      last_whole_centre_(first_centre_),
      whole_(whole) {
  place(corners);
}

void Motion::place(const Corners& corners) {
  corners_ = corners;
  outline_ = Outline(corners);
}

void Motion::predict(float step_seconds) {
  coasted_seconds_ += step_seconds;
  centre_on_course_ = centre_on_course_ + course_ * step_seconds;
  place(shifted(corners_, velocity_ * step_seconds));
}

void Motion::carry(Point shift, float step_seconds) {
  place(shifted(corners_, shift));
  centre_on_course_ = centre_on_course_ + shift;
  velocity_ = velocity_ + shift * (1 / step_seconds);
  course_ = course_ + shift * (1 / step_seconds);
}

void Motion::expect_at(Point centre) { place(shifted(corners_, centre - outline_.centre)); }

void Motion::accept_prediction() { measure(corners_, kVelocityGain); }

void Motion::measure(const Corners& corners, float gain) {
  // A second look at the same frame only places it better.
  if (coasted_seconds_ > 0) {
    // On striped ground the bars seem to run on at one end or the other, which is no motion.
    const Outline seen(corners);
    const Point down = quarter_turn(seen.axis);
    const Point step = seen.centre - last_centre();
    const float across = dot(step, down);
    const float jitter = across - shift_to_cover(across, seen.height, Outline(last_corners_).height);
    const Point surprise = step - down * jitter - velocity_ * coasted_seconds_;
    const float doubtful = kJitterPixels / std::max(kJitterPixels, length(surprise));
    const float per_second =
        doubtful / std::max(coasted_seconds_, kJitterSeconds) + (1 - doubtful) / coasted_seconds_;
    velocity_ = velocity_ + surprise * (per_second * (measured_ ? gain : 1));
  }
  place(corners);
  last_corners_ = corners;
  coasted_seconds_ = 0;
}

void Motion::correct_whole(const Corners& corners) {
  last_whole_centre_ = centre_of(corners);
  if (whole_) {
    measure(corners, kVelocityGain);
    measured_ = true;
    course_ = velocity_;
    centre_on_course_ = outline_.centre;
    return;
  }
  replace_bars(corners);
  first_centre_ = outline_.centre;
  whole_ = true;
  measured_ = false;  // What bars gave is only a guess.
}

void Motion::replace_bars(const Corners& corners) {
  const bool comparable = same_size(outline_, Outline(corners));
  measure(corners, kVelocityGain);
  measured_ = comparable;
  if (!comparable) velocity_ = {};
}

void Motion::correct_bars(const Corners& corners) {
  const Outline seen(corners);
  const bool turned = dot(seen.axis, outline_.axis) < 0;
  if (!whole_)
    return replace_bars(turned ? Corners{corners[2], corners[3], corners[0], corners[1]} : corners);

  // A symbol keeps its size, and goes only as far as the bars make it.
  Outline moved = outline_;
  if (seen.width >= kTurningWidths * moved.width) moved.axis = turned ? seen.axis * -1 : seen.axis;
  const Point offset = moved.local(seen.centre);
  moved.centre = moved.centre + moved.axis * shift_to_cover(offset.x, moved.width, seen.width) +
                 quarter_turn(moved.axis) * shift_to_cover(offset.y, moved.height, seen.height);
  Corners placed = corners_;
  for (Point& corner : placed) {
    const Point local = outline_.local(corner);
    corner = moved.centre + moved.axis * local.x + quarter_turn(moved.axis) * local.y;
  }
  const bool shows_its_ends = seen.width <= kRunOnWidths * moved.width;
  measure(placed, shows_its_ends ? kBarsVelocityGain : 0);
}

void Motion::scale(Point factor) {
  const auto apply = [&](Point& point) { point = {point.x * factor.x, point.y * factor.y}; };
  std::ranges::for_each(corners_, apply);
  std::ranges::for_each(last_corners_, apply);
  apply(first_centre_);
  apply(velocity_);
  apply(last_whole_centre_);
  apply(course_);
  apply(centre_on_course_);
  outline_ = Outline(corners_);
}

}  // namespace scan39::detail
