#include "stream/tracker.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

/// How long bars of less than half a label's width keep its track alive. They may be the background's, and
/// would then swallow the label's next showing.
constexpr Duration kLongestOnScraps = std::chrono::seconds(3);
constexpr float kMostOfLabel = 0.5F;
/// Bars of this many times a label's width have room for another.
constexpr float kRowWidths = 1.5F;

/// `bars`, stretched over the sightings without a track that lie where the same symbol should be. Glare or a
/// finger splits a label in two.
Corners with_other_parts(const Motion& motion, const Corners& bars, std::span<const Sighting> sightings,
                         std::span<const Pairing::Match> matches) {
  const Outline part(bars);
  if (!motion.whole() || same_size(part, motion.outline())) return bars;
  float left = -part.width / 2;
  float right = part.width / 2;
  for (std::size_t i = 0; i < sightings.size(); ++i) {
    if (matches[i].track != Pairing::kNoTrack || is_whole(sightings[i])) continue;
    const Outline other(sightings[i].corners);
    if (!motion.outline().contains(other.centre) || !part.parallel_to(other)) continue;
    left = std::min(left, part.local(other.centre).x - other.width / 2);
    right = std::max(right, part.local(other.centre).x + other.width / 2);
  }
  const Point to_left = part.axis * (left + part.width / 2);
  const Point to_right = part.axis * (right - part.width / 2);
  return {bars[0] + to_left, bars[1] + to_right, bars[2] + to_right, bars[3] + to_left};
}

}  // namespace

Track* Tracker::find(std::int64_t id) {
  const auto found = std::ranges::lower_bound(tracks_, id, {}, &Track::id);
  return found != tracks_.end() && found->id == id ? &*found : nullptr;
}

void Tracker::predict(const StreamClock& clock, FrameSize frame) {
  now_ = clock.now();
  for (Track& track : tracks_) {
    if (frame != frame_) track.motion.scale({frame.width / frame_.width, frame.height / frame_.height});
    track.motion.predict(seconds(clock.motion_step()));
  }
  frame_ = frame;
  expire();
}

void Tracker::update(std::span<const Sighting> sightings, bool searched) {
  const auto matches = pairing_.pair(tracks_, sightings, frame_);
  for (Track& track : tracks_) {
    if (!searched && !track.settled) continue;
    track.in_view = false;
    ++track.frames_missed;
  }
  for (std::size_t i = 0; i < sightings.size(); ++i) {
    if (matches[i].track == Pairing::kNoTrack) continue;
    Track& track = tracks_[matches[i].track];
    const Sighting& sighting = sightings[i];
    const bool whole = is_whole(sighting);
    follow(track,
           whole ? sighting.corners : with_other_parts(track.motion, sighting.corners, sightings, matches),
           whole);
    observe(track, sighting, matches[i].certain);
  }
  for (const Sighting& sighting : sightings) {
    if (!is_whole(sighting)) share_bars(sighting);
  }
  // Symbols first, so that bars which lie on a new one are known for a part of it.
  for (const bool whole : {true, false}) {
    for (std::size_t i = 0; i < sightings.size(); ++i) {
      if (matches[i].track == Pairing::kNoTrack && is_whole(sightings[i]) == whole) start_track(sightings[i]);
    }
  }
  absorb_covered();
  for (Track& track : tracks_) review(track);
  expire();
}

void Tracker::review(Track& track) {
  if (!track.in_view) return;
  if (now_ - track.last_mostly_seen > kLongestOnScraps) track.ended = true;
  if (track.motion.whole() && !track.motion.measured()) guess_velocity(track.motion);
  if (!track.settled && track.tally.confirms(confirm_)) settle(track);
}

void Tracker::finish() {
  for (Track& track : tracks_) gone_.push_back(std::move(track));
  tracks_.clear();
}

void Tracker::follow(Track& track, const Corners& corners, bool whole) {
  const Outline seen(corners);
  if (whole || same_size(seen, track.motion.outline())) ++track.steady_frames;
  if (whole && !track.motion.whole()) track.first_whole = now_;
  if (whole) {
    track.motion.correct_whole(corners);
  } else {
    track.motion.correct_bars(corners);
  }
  if (seen.width >= kMostOfLabel * track.motion.outline().width) track.last_mostly_seen = now_;
}

void Tracker::observe(Track& track, const Sighting& sighting, bool certain) {
  track.in_view = true;
  track.last_seen = now_;
  if (is_whole(sighting)) track.last_whole = now_;
  track.frames_spanned += std::max<std::int64_t>(std::exchange(track.frames_missed, 0), 1);
  track.waited = sighting.deferred ? std::min(track.waited, std::numeric_limits<int>::max() - 1) + 1 : 0;
  track.successor = 0;
  if (track.settled) return;

  if (!certain) track.tally.break_run();
  track.tally.add(sighting);
  if (sighting.deferred) return;
  if (sighting.hint != Hint::unknown || track.hint == Hint::cut_off) track.hint = sighting.hint;
  if (sighting.hint != Hint::cut_off && (sighting.hint != Hint::unknown || !track.uncut_hint)) {
    track.uncut_hint = sighting.hint;
  }
}

/// Labels in a row may come as one stretch of unread bars, which then shows all of them.
void Tracker::share_bars(const Sighting& sighting) {
  const Outline seen(sighting.corners);
  for (Track& track : tracks_) {
    const Outline& known = track.motion.outline();
    if (track.in_view || track.successor != 0 || !(track.motion.whole() || sighting.deferred) ||
        !seen.contains(known.centre) || !seen.parallel_to(known) || !similar_height(seen, known)) {
      continue;
    }
    if (track.motion.whole() && seen.width < kRowWidths * known.width) continue;
    follow(track, sighting.corners, false);
    observe(track, sighting, false);
  }
}

/// Does nothing when the sighting is a further part of a label that has one.
void Tracker::start_track(const Sighting& sighting) {
  const Outline seen(sighting.corners);
  const auto covers = [&](const Track& track) {
    return track.in_view && track.motion.outline().contains(seen.centre);
  };
  if ((!is_whole(sighting) && std::ranges::any_of(tracks_, covers)) || !make_room(sighting)) return;
  ++last_id_;
  for (Track& track : tracks_) {
    if (track.settled && !track.in_view && track.tally.contradicted_by(sighting) &&
        overlap(track.motion.outline(), seen)) {
      track.successor = last_id_;
    }
  }
  tracks_.push_back({.id = last_id_,
                     .motion = Motion(sighting.corners, is_whole(sighting)),
                     .first_whole = now_,
                     .last_mostly_seen = now_,
                     .steady_frames = 1,
                     .unread_since = now_});
  observe(tracks_.back(), sighting, false);
}

bool Tracker::make_room(const Sighting& sighting) {
  if (std::ssize(tracks_) < limits::kMaxTracks) return true;
  if (sighting.raw.empty()) return false;
  const auto unread =
      std::ranges::find_if(tracks_, [](const Track& track) { return track.tally.raw().empty(); });
  if (unread == tracks_.end()) return false;
  tracks_.erase(unread);
  return true;
}

/// The first guess at a symbol's velocity is that of the nearest one: they may share a belt or a sheet.
void Tracker::guess_velocity(Motion& motion) const {
  float least = std::numeric_limits<float>::max();
  for (const Track& track : tracks_) {
    if (!track.in_view || !track.motion.whole() || !track.motion.measured()) continue;
    const Point offset = track.motion.outline().centre - motion.outline().centre;
    if (dot(offset, offset) < least) {
      least = dot(offset, offset);
      motion.guess(track.motion.velocity());
    }
  }
}

/// Drops the unsettled tracks that a symbol now lies on: they were parts of it, or a wrong look at it.
void Tracker::absorb_covered() {
  for (Track& track : tracks_) {
    if (track.settled || (track.in_view && track.motion.whole())) continue;
    const Outline& outline = track.motion.outline();
    track.ended = std::ranges::any_of(tracks_, [&](const Track& other) {
      const Outline& cover = other.motion.outline();
      return other.in_view && other.motion.whole() && cover.contains(outline.centre) &&
             cover.parallel_to(outline);
    });
  }
}

/// A label that was lost from its track and found again has two; the older goes on.
void Tracker::settle(Track& track) {
  track.settled = true;
  Track* nearest = nullptr;
  const auto distance = [&](const Track& other) {
    return length(other.motion.outline().centre - track.motion.outline().centre);
  };
  for (Track& other : tracks_) {
    if (other.settled && !other.ended && other.tally.raw() == track.tally.raw() &&
        is_same_label(other, track, frame_) && (nearest == nullptr || distance(other) < distance(*nearest))) {
      nearest = &other;
    }
  }
  if (nearest == nullptr) return;
  nearest->motion = track.motion;
  nearest->in_view = true;
  nearest->last_seen = nearest->last_whole = nearest->last_mostly_seen = now_;
  nearest->successor = 0;
  nearest->waited = 0;
  track.settled = false;
  track.ended = true;
}

/// Whether a newer track, which is not yet settled, may turn out to be this one's label.
bool Tracker::may_return(const Track& track) const {
  return track.settled && std::ranges::any_of(tracks_, [&](const Track& newer) {
           if (newer.settled || newer.ended || (!newer.in_view && now_ - newer.last_seen >= forget_))
             return false;
           return newer.id == track.successor ||
                  (newer.tally.raw() == track.tally.raw() && is_same_label(track, newer, frame_));
         });
}

/// A label counts as gone only once a frame has been without it, however far the timestamps jump.
void Tracker::expire() {
  for (Track& track : tracks_) {
    const bool gone = track.ended ? track.settled
                                  : !track.in_view && now_ - track.last_seen >= forget_ && !may_return(track);
    if (!gone) continue;
    track.ended = true;
    gone_.push_back(std::move(track));
  }
  std::erase_if(tracks_, [](const Track& track) { return track.ended; });
}

}  // namespace scan39::detail
