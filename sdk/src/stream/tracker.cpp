#include "stream/tracker.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "scan39/limits.hpp"
#include "stream/identity.hpp"

namespace scan39::detail {
namespace {

using State = Track::State;

/// How far a new label may go in a frame, in longer sides of it. A faster one is never whole in three frames.
constexpr float kLongestStep = 0.45F;
/// How long a label lives without being plain: longer than a lens hunts. What shows of it may be something
/// else, and would then swallow its next showing.
constexpr Duration kLongestObscured = std::chrono::seconds(3);
/// Labels that are sought by their appearance in one frame.
constexpr int kMostSearches = 64;

/// Whether `track`, which this frame does not show from end to end, was a part of `cover` or another look at
/// it.
bool lies_under(const Track& track, const Track& cover) {
  const Outline& place = cover.motion.outline();
  if (!cover.in_view || cover.state == State::merged || !place.parallel_to(track.motion.outline()))
    return false;
  if (track.state == State::pending && track.tally.raw() != cover.tally.raw()) return false;
  if (cover.is_whole()) return place.contains(track.motion.outline().centre);
  // The pieces of a label on a tube come and go, and leave tracks behind.
  return !track.in_view && track.state == State::unread && cover.impression.is_label() &&
         place.contains(track.motion.last_centre());
}

}  // namespace

Track* Tracker::find(std::int64_t id) {
  const auto found = std::ranges::lower_bound(tracks_, id, {}, &Track::id);
  return found != tracks_.end() && found->id == id ? &*found : nullptr;
}

void Tracker::predict(const StreamClock& clock, FrameSize frame) {
  moment_.now = clock.now();
  step_seconds_ = seconds(clock.motion_step());
  for (Track& track : tracks_) {
    if (frame != frame_) track.motion.scale({frame.width / frame_.width, frame.height / frame_.height});
    track.motion.predict(step_seconds_);
  }
  frame_ = frame;
  expire();
}

void Tracker::update(std::span<const Sighting> sightings, const Pixels* pixels) {
  moment_.pixels = pixels;
  for (Track& track : tracks_) {
    if (track.watch.carried) track.carry_over(*track.watch.carried, moment_);
  }
  assignment_.solve(tracks_, sightings);
  for (std::size_t i = 0; i < sightings.size(); ++i) {
    const Assignment::Match& match = assignment_.match_of(i);
    if (match.track != Assignment::kNone) give(sightings[i], match.certain, tracks_[match.track]);
  }
  seek_unmatched(sightings);
  // Symbols first, so that bars which lie on a new one are known for a part of it.
  for (const bool whole : {true, false}) {
    for (std::size_t i = 0; i < sightings.size(); ++i) {
      if (assignment_.match_of(i).track == Assignment::kNone && sightings[i].is_whole() == whole)
        start_track(sightings[i]);
    }
  }
  merge_covered();
  for (Track& track : tracks_) {
    if (track.state == State::pending && track.last_whole.time == moment_.now) confirm(track);
  }
  moment_ = {.now = moment_.now, .before = moment_.now};
  expire();
}

void Tracker::give(const Sighting& sighting, bool certain, Track& track) {
  const Outline seen(sighting.corners);
  const bool keeps_size = same_size(seen, track.motion.outline());
  if (!track.is_confirmed()) track.impression.add(sighting, sighting.is_whole() || keeps_size);
  // Bars that grow or shrink seem to move, and say nothing of how the symbol will.
  if (!track.is_whole() && (sighting.is_whole() || !keeps_size)) track.motion = new_motion(sighting.corners);
  if (track.state == State::unread && sighting.is_whole()) {
    for (const Track& other : tracks_) {
      if (other.is_confirmed() && seen.contains(other.last_whole.centre) &&
          overlap(seen, other.motion.outline()))
        track.tally.succeed(other.tally.raw(), other.watch.fingerprint.is_noiseless());
    }
  }
  track.observe(sighting, certain, moment_);
}

void Tracker::seek_unmatched(std::span<const Sighting> sightings) {
  int searches = 0;
  // A label that has been missing must not take the place of one that was followed there.
  for (const bool was_there : {true, false}) {
    taken_.clear();
    for (const Track& track : tracks_) {
      if (track.is_confirmed() && track.last_seen == moment_.now) taken_.push_back(track.motion.outline());
    }
    for (std::size_t i = 0; i < tracks_.size(); ++i) {
      Track& track = tracks_[i];
      if (assignment_.is_matched(i) || track.watch.carried ||
          (track.last_seen >= moment_.before) != was_there)
        continue;
      track.in_view = false;
      track.impression.miss();
      // Only what has been reported could be repeated.
      if (!track.is_confirmed() && !track.report.has_told_no_read) continue;
      const Presence presence =
          track.is_refuted()
              ? Presence{}
              : presence_of(track, sightings, taken_, ++searches <= kMostSearches ? moment_.pixels : nullptr);
      track.coast(presence, testimony_at(track, presence, sightings), moment_);
    }
  }
}

/// What the sightings in a confirmed track's place say of its value. Another confirmed label there only shows
/// that the track is astray, and bars that glare has thinned show nothing.
Testimony Tracker::testimony_at(const Track& track, const Presence& presence,
                                std::span<const Sighting> sightings) const {
  const Outline place(presence.corners.value_or(track.motion.corners()));
  Testimony found = Testimony::silent;
  for (std::size_t i = 0; i < sightings.size() && track.is_confirmed(); ++i) {
    const Sighting& sighting = sightings[i];
    const Testimony testimony = testimony_of(sighting, track.tally.raw());
    const int owner = assignment_.match_of(i).track;
    if (testimony == Testimony::silent || (owner != Assignment::kNone && tracks_[owner].is_confirmed()) ||
        (presence.washed_out && sighting.raw.empty()) || !overlap(place, Outline(sighting.corners)))
      continue;
    if (found != Testimony::contradicts) found = testimony;
  }
  return found;
}

/// Does nothing when the sighting is a further part of a label that has one.
void Tracker::start_track(const Sighting& sighting) {
  const Outline seen(sighting.corners);
  const auto covers = [&](const Track& track) {
    const Outline& place = track.motion.outline();
    return track.in_view && (track.is_confirmed() ? overlap(place, seen) : place.contains(seen.centre));
  };
  if ((!sighting.is_whole() && std::ranges::any_of(tracks_, covers)) || !make_room(sighting)) return;
  tracks_.push_back(
      {.id = ++last_id_, .motion = new_motion(sighting.corners), .report = {.unread_since = moment_.now}});
  give(sighting, false, tracks_.back());
}

bool Tracker::make_room(const Sighting& sighting) {
  if (std::ssize(tracks_) < limits::kMaxTracks) return true;
  if (sighting.raw.empty()) return false;
  const auto unread = std::ranges::find(tracks_, State::unread, &Track::state);
  if (unread == tracks_.end()) return false;
  tracks_.erase(unread);
  return true;
}

/// The first guess at a velocity is that of the nearest symbol: the two may share a belt or a sheet.
Motion Tracker::new_motion(const Corners& corners) const {
  Point velocity;
  float least = std::numeric_limits<float>::max();
  for (const Track& track : tracks_) {
    if (!track.is_whole() || track.last_whole.time < moment_.before || !track.motion.measured()) continue;
    const float distance = length(track.motion.outline().centre - centre_of(corners));
    if (distance < least) velocity = track.motion.velocity();
    least = std::min(least, distance);
  }
  return {corners, velocity, kLongestStep * frame_.longer_side() / step_seconds_};
}

void Tracker::merge_covered() {
  for (Track& track : tracks_) {
    if (track.is_confirmed() || (track.is_whole() && track.last_whole.time == moment_.now)) continue;
    const auto cover = std::ranges::find_if(
        tracks_, [&](const Track& other) { return &other != &track && lies_under(track, other); });
    if (cover == tracks_.end()) continue;
    if (!cover->is_whole()) cover->report.has_told_no_read |= track.report.has_told_no_read;
    track.state = State::merged;
  }
}

/// Confirms a pending track if it can be. A label that was lost from its track and found again has two: their
/// readings add up, and if the older is confirmed, it goes on in the newer one's place.
void Tracker::confirm(Track& track) {
  Track* nearest = nullptr;
  const auto distance = [&](const Track& other) {
    return length(other.motion.outline().centre - track.motion.outline().centre);
  };
  for (Track& other : tracks_) {
    if (!is_same_label(other, track, tracks_, frame_)) continue;
    if (!other.is_confirmed()) {
      track.tally.take_over(other.tally);
      other.state = State::merged;
    } else if (nearest == nullptr || distance(other) < distance(*nearest)) {
      nearest = &other;
    }
  }
  if (!track.tally.confirms(confirm_)) return;
  track.state = State::supported;
  if (nearest == nullptr) return;
  std::swap(track, *nearest);
  std::swap(track.id, nearest->id);
  std::swap(track.report, nearest->report);
  std::swap(track.first_whole, nearest->first_whole);
  track.state = State::merged;
}

/// A label counts as gone only once a frame has been without it, however far the timestamps jump.
bool Tracker::is_gone(const Track& track) const {
  if (track.last_seen - track.last_plain > std::max(kLongestObscured, track.turn_time)) return true;
  const auto is_away = [&](const Track& one) {
    return one.last_seen < moment_.before && moment_.now - one.last_seen >= forget_ &&
           moment_.now - one.last_whole.time >= one.turn_time;
  };
  const auto may_be_it = [&](const Track& newer) {
    return newer.state == State::pending && !is_away(newer) && is_same_label(track, newer, tracks_, frame_);
  };
  return is_away(track) && !(track.is_confirmed() && std::ranges::any_of(tracks_, may_be_it));
}

void Tracker::expire() {
  for (Track& track : tracks_) {
    if (track.state == State::merged || !is_gone(track)) continue;
    gone_.push_back(std::exchange(track, {.id = track.id, .state = State::merged, .motion = track.motion}));
  }
  std::erase_if(tracks_, [](const Track& track) { return track.state == State::merged; });
}

void Tracker::trust_unanimous(std::int64_t frames) {
  for (Track& track : tracks_) {
    if (track.state == State::pending && track.tally.is_unanimous(frames)) track.state = State::supported;
    track.impression.trust_unanimous(frames);
  }
}

void Tracker::finish() {
  for (Track& track : tracks_) gone_.push_back(std::move(track));
  tracks_.clear();
  moment_ = {};
}

}  // namespace scan39::detail
