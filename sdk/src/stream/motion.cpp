#include "stream/motion.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scan39::detail {
namespace {

/// What the variance of the velocity gains in a second, in squared widths a second: a steady hand changes its
/// speed by half a width a second from one frame to the next.
constexpr float kRestlessness = 8;
/// The reach is so many standard deviations.
constexpr float kReachDeviations = 2;
/// A step that is this many standard deviations off is no error of measurement: the label has jerked.
constexpr float kJerkDeviations = 2;
/// The next step may then be off by this share of the jerk.
constexpr float kLastingJerk = 0.6F;

/// Once a label's speed is known, what lies further than so many of its widths from its course is left to
/// is_same_label(), which knows more.
constexpr float kFarthestReach = 0.6F;

float squared(float value) { return value * value; }

}  // namespace

Motion::Motion(const Corners& corners, Point velocity, float speed_range)
    : velocity_(velocity), variance_(squared(speed_range / kReachDeviations)) {
  place(corners);
}

void Motion::predict(float step_seconds) {
  coasted_seconds_ += step_seconds;
  variance_ += kRestlessness * squared(outline_.width) * step_seconds;
  corners_ = shifted(corners_, velocity_ * step_seconds);
  outline_.centre = centre_of(corners_);
}

void Motion::correct(const Corners& corners, float error) {
  if (!std::exchange(is_rough_, false) && coasted_seconds_ > 0) {
    const Point surprise = (centre_of(corners) - outline_.centre) * (1 / coasted_seconds_);
    const float noise = 2 * squared(std::max(1.0F, error * outline_.width) / coasted_seconds_);
    const float jerk =
        std::max(0.0F, dot(surprise, surprise) - squared(kJerkDeviations) * (variance_ + noise));
    const float gain = (variance_ + jerk) / (variance_ + jerk + noise);
    velocity_ = velocity_ + surprise * gain;
    variance_ = gain * noise + squared(kLastingJerk) * jerk;
    measured_ = true;
  }
  place(corners);
}

void Motion::place_roughly(const Corners& corners) {
  place(corners);
  is_rough_ = true;
}

void Motion::place(const Corners& corners) {
  last_corners_ = corners_ = corners;
  outline_ = Outline(corners);
  coasted_seconds_ = 0;
}

void Motion::halt() {
  velocity_ = {};
  place(last_corners_);
}

void Motion::scale(Point factor) {
  const auto apply = [&](Point& point) { point = {point.x * factor.x, point.y * factor.y}; };
  std::ranges::for_each(corners_, apply);
  std::ranges::for_each(last_corners_, apply);
  apply(velocity_);
  variance_ *= factor.x * factor.y;
  outline_ = Outline(corners_);
}

float Motion::reach() const {
  const float reach = kReachDeviations * std::sqrt(variance_) * coasted_seconds_;
  return measured_ ? std::min(reach, kFarthestReach * outline_.width) : reach;
}

}  // namespace scan39::detail
