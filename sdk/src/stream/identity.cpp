#include "stream/identity.hpp"

#include <algorithm>
#include <cmath>

namespace scan39::detail {
namespace {

/// Slower than this many of its widths in a second, a label's course is only a sway.
constexpr float kLeastSpeed = 0.5F;
/// Two labels on one belt differ in speed by less than this factor, in spite of perspective.
constexpr float kBeltSpeedSpread = 2.5F;
/// A fast label is last seen about this long before it reaches the frame's edge.
constexpr float kNextStepSeconds = 0.04F;
/// A label that comes back is seen again before it is this share of the frame away from where it left.
constexpr float kReturnShare = 0.3F;

/// Labels this many widths apart, centre to centre, are neighbours.
constexpr float kNeighbourWidths = 1.2F;

/// Within 25 degrees.
bool are_aligned(Point a, Point b) { return dot(unit(a), unit(b)) >= 0.9F; }

/// Whether both go one way at one speed, one behind the other, as cartons on a belt do.
bool rides_behind(const Track& older, const Motion& newer, Point newer_start) {
  const Point velocity = older.motion.velocity();
  const float speed = length(velocity);
  const float newer_speed = length(newer.velocity());
  const float width = older.motion.outline().width;
  const Point behind = older.last_whole.centre - newer_start;
  return speed >= kLeastSpeed * width && are_aligned(velocity, newer.velocity()) &&
         std::max(speed, newer_speed) <= kBeltSpeedSpread * std::min(speed, newer_speed) &&
         dot(behind, unit(velocity)) >= width / 2 &&
         dot(older.motion.outline().centre - newer.outline().centre, unit(velocity)) >= width;
}

/// Whether `older` was followed straight to the frame's edge, and `newer` has turned up where it set off or
/// behind that, without coming from the edge. This needs no steady speed.
bool has_made_way(const Track& older, const Motion& newer, Point newer_start, FrameSize frame) {
  const Outline& label = older.motion.outline();
  const Point exit = older.motion.last_centre() + older.motion.velocity() * kNextStepSeconds;
  const Point apart = exit - newer_start;
  const Point way = unit(apart);
  const float clearance = label.clearance(way);
  const float least_speed = kLeastSpeed * label.width;
  const Point velocity = older.motion.velocity();
  const bool goes_out = length(velocity) < least_speed || are_aligned(velocity, way);
  return !frame.contains(exit + way * (clearance / 2 + 1)) && length(apart) >= clearance &&
         length({apart.x / frame.width, apart.y / frame.height}) >= kReturnShare && goes_out &&
         dot(newer_start - older.last_whole.centre, way) <= clearance / 2 &&
         dot(newer.velocity(), way) > -least_speed;
}

/// Whether `older` still hurries on while `newer` stands. No belt does that, but a track that has gone
/// astray.
bool runs_alone(const Track& older, const Track& newer, Duration newer_start) {
  const float speed = length(older.motion.velocity());
  return older.last_seen > newer_start && older.state != Track::State::supported &&
         speed > kLeastSpeed * older.motion.outline().width &&
         speed > kBeltSpeedSpread * length(newer.motion.velocity());
}

}  // namespace

bool is_same_label(const Track& older, const Track& newer, std::span<const Track> tracks, FrameSize frame) {
  if (!older.first_whole || !newer.first_whole || older.state == Track::State::merged ||
      older.tally.raw() != newer.tally.raw())
    return false;
  const Track::Mark& start = *newer.first_whole;
  // Only a confirmed track can have been read while the newer one was not, and still be the older.
  if (!older.is_confirmed() && older.last_whole.time >= start.time) return false;
  if (older.last_whole.time == start.time || older.last_whole.time == newer.last_whole.time) return false;
  if (older.turn_time > Duration::zero() || older.state == Track::State::replaced) return true;
  const Outline& place = older.motion.outline();
  // A track that has been contradicted may have slipped to the next label.
  const bool has_stayed = older.doubt == 0 && older.last_plain == newer.last_whole.time &&
                          place.contains(older.last_whole.centre) && !overlap(place, newer.motion.outline());
  if (has_stayed || rides_behind(older, newer.motion, start.centre)) return false;
  // Labels on a shelf look alike, and a track that goes by appearance can hop from one to the next and out of
  // the frame. But then the label's neighbours are still there.
  const auto is_old_neighbour = [&](const Track& other) {
    return other.is_confirmed() && other.first_whole && other.first_whole->time <= older.last_whole.time &&
           other.last_whole.time >= start.time &&
           length(other.motion.outline().centre - newer.motion.outline().centre) <
               kNeighbourWidths * place.width;
  };
  return !has_made_way(older, newer.motion, start.centre, frame) || runs_alone(older, newer, start.time) ||
         std::ranges::any_of(tracks, is_old_neighbour);
}

}  // namespace scan39::detail
