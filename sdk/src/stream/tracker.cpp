#include "stream/tracker.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "scan39/limits.hpp"
#include "stream/shared_shift.hpp"

namespace scan39::detail {
namespace {

/// How long bars of less than half a label's width, or that look like texture, keep its track alive. They may
/// be the background's, and would then swallow the label's next showing.
constexpr Duration kLongestOnScraps = std::chrono::seconds(3);
constexpr float kMostOfLabel = 0.5F;
/// How long a label lives on its thumbnail alone: longer than a lens hunts. Something else may look like it.
constexpr Duration kLongestOnThumbnail = std::chrono::seconds(3);
/// Labels that are sought by their thumbnails in one frame.
constexpr int kMostRecognitions = 32;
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

/// Whether bars run on beyond a symbol and out of the frame, as a streak does. They do not tell where it is.
bool runs_off(const Track& track, const Sighting& sighting, const Outline& seen) {
  return track.motion.whole() && sighting.hint == Hint::cut_off && sighting.likeness != Likeness::code39 &&
         seen.width > kRowWidths * track.motion.outline().width;
}

/// Whether a label that was followed until just now would get to a find by keeping its direction, or by
/// setting off from rest.
bool goes_on(const Motion& motion, const Thumbnail::Find& find, float step_seconds) {
  constexpr float kSameDirection = 0.8F;  // A cosine.
  constexpr float kMostSteps = 3.5F;
  constexpr float kRestingWidthsPerSecond = 0.5F;
  if (!find.same_light || motion.coasted_seconds() > kMostSteps * step_seconds) return false;
  if (find.alike && length(motion.velocity()) < kRestingWidthsPerSecond * motion.outline().width) return true;
  return dot(unit(find.centre - motion.last_centre()), unit(motion.velocity())) >= kSameDirection;
}

/// Whether losing it would repeat an event, so that it is worth following by its thumbnail.
bool is_remembered(const Track& track) { return track.settled || track.no_read_reported; }

/// Whether the track's outline is now that of the whole label, as this frame shows it.
bool shows_all_of(const Track& track, const Sighting& sighting) {
  if (!sighting.raw.empty()) return !sighting.stitching.joined;
  return !track.settled && sighting.likeness != Likeness::texture && sighting.hint != Hint::cut_off;
}

}  // namespace

Track* Tracker::find(std::int64_t id) {
  const auto found = std::ranges::lower_bound(tracks_, id, {}, &Track::id);
  return found != tracks_.end() && found->id == id ? &*found : nullptr;
}

void Tracker::predict(const StreamClock& clock, FrameSize frame) {
  now_ = clock.now();
  step_seconds_ = seconds(clock.motion_step());
  for (Track& track : tracks_) {
    if (frame != frame_) {
      track.motion.scale({frame.width / frame_.width, frame.height / frame_.height});
      track.thumbnail = {};
    }
    track.motion.predict(step_seconds_);
  }
  frame_ = frame;
  expire();
}

/// A value says most about who is who, then the motion that all share, then bars in the right place. What a
/// label looks like comes after those: a lamp's reflection may look much like it.
std::span<const Pairing::Match> Tracker::pair(std::span<const Sighting> sightings, const Pixels* pixels) {
  if (const std::optional<Point> shift = shared_shift(tracks_, sightings, frame_)) {
    for (Track& track : tracks_) track.motion.carry(*shift, step_seconds_);
  }
  const auto matches = pairing_.pair_surest(tracks_, sightings, frame_);
  int recognitions = 0;
  for (std::size_t i = 0; i < tracks_.size() && pixels != nullptr && recognitions < kMostRecognitions; ++i) {
    Track& track = tracks_[i];
    if (pairing_.is_paired(i) || !is_remembered(track) || track.successor != 0 ||
        now_ - track.last_seen > kLongestOnThumbnail) {
      continue;
    }
    // Where the pixels are the same as before, there is nothing to seek.
    const auto stays = [&](const Sighting& sighting) {
      return sighting.remembered && !track.has_value() &&
             overlap(track.motion.outline(), Outline(sighting.corners));
    };
    if (track.in_view && std::ranges::any_of(sightings, stays)) continue;
    ++recognitions;
    recognise(track, sightings, *pixels);
  }
  pairing_.pair_by_place(tracks_, sightings, frame_);
  return matches;
}

/// The bars that a wandering reflection leaves free shift from one end of a label to the other, and would
/// lead its track away. So a label that has stopped reading under one is taken to stay.
void Tracker::hold_under_glare(const Pixels& pixels) {
  for (Track& track : tracks_) {
    track.under_glare = track.settled && (track.unread_sightings > 0 || !track.in_view) &&
                        now_ - track.last_whole <= kLongestOnThumbnail &&
                        is_under_glare(track.motion.outline(), track.lightest_grey, pixels);
    if (track.under_glare) track.motion.halt();
  }
}

void Tracker::recognise(Track& track, std::span<const Sighting> sightings, const Pixels& pixels) {
  const Outline expected = track.motion.outline();
  if (dazzle_.hides(expected, pixels)) {
    track.motion.halt();
    track.last_recognised = track.last_mostly_seen = now_;
    return;
  }
  if (track.mostly_hidden) track.motion.halt();
  const std::optional<Thumbnail::Find> found = track.thumbnail.find(pixels, expected);
  if (!found || !(found->sure || goes_on(track.motion, *found, step_seconds_))) return;
  Outline place = expected;
  place.centre = found->centre;
  const auto is_another = [&](const Sighting& sighting) {
    const Point offset = place.local(centre_of(sighting.corners));
    return track.tally.contradicted_by(sighting) && std::abs(offset.x) < place.width &&
           std::abs(offset.y) < place.height / 2;
  };
  const auto is_nearer = [&](const Track& other) {
    const Outline& rival = other.motion.outline();
    return is_remembered(other) && rival.contains(place.centre) &&
           length(rival.centre - place.centre) < length(expected.centre - place.centre);
  };
  if (std::ranges::any_of(sightings, is_another) || std::ranges::any_of(tracks_, is_nearer)) return;

  // A reflection that wanders off must not take the track along, so in doubt a find only shows that it stays.
  const auto shows_bars_there = [&](const Sighting& sighting) {
    return !is_whole(sighting) && marks_place(track, sighting) &&
           expected.contains(centre_of(sighting.corners));
  };
  if (found->same_light && !track.under_glare && track.thumbnail.is_evenly_lit() && !track.mostly_hidden &&
      std::ranges::none_of(sightings, shows_bars_there)) {
    track.motion.expect_at(place.centre);
  } else if (expected.contains(place.centre)) {
    track.motion.halt();
  } else {
    return;
  }
  track.motion.accept_prediction();
  if (!found->sure) return;
  track.recognised = true;
  track.last_recognised = track.last_mostly_seen = now_;
  if (found->same_light && !track.astray) track.last_anchored = now_;
}

void Tracker::update(std::span<const Sighting> sightings, bool searched, const Pixels* pixels) {
  // Thumbnails need the coarse levels, which would cost more than all else in a frame that was not searched.
  if (!searched) pixels = nullptr;
  for (Track& track : tracks_) track.recognised &= !searched && !track.settled;
  if (pixels != nullptr) hold_under_glare(*pixels);
  const auto matches = pair(sightings, pixels);
  for (Track& track : tracks_) {
    if (!searched && !track.settled) continue;
    track.in_view = false;
    ++track.frames_missed;
  }
  for (std::size_t i = 0; i < sightings.size(); ++i) {
    if (matches[i].track == Pairing::kNoTrack) continue;
    Track& track = tracks_[matches[i].track];
    const Sighting& sighting = sightings[i];
    follow(track,
           is_whole(sighting) ? sighting.corners
                              : with_other_parts(track.motion, sighting.corners, sightings, matches),
           sighting);
    observe(track, sighting, matches[i].certain);
    if (pixels != nullptr && !sighting.remembered && shows_all_of(track, sighting)) {
      track.thumbnail.remember(*pixels, track.motion.outline());
      track.lightest_grey = lightest_grey_at(track.motion.outline(), *pixels);
    }
  }
  const auto is_fresh_reading = [](const Sighting& sighting) {
    return !sighting.raw.empty() && !sighting.remembered;
  };
  if (pixels != nullptr && std::ranges::any_of(sightings, is_fresh_reading)) dazzle_.note_good_light(*pixels);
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
  track.on_known_tube = !track.settled && std::ranges::any_of(tracks_, [&](const Track& other) {
    if (!other.settled || other.turn_time == Duration::zero()) return false;
    const Outline& tube = other.motion.outline();
    const Point offset = tube.local(track.motion.last_centre());
    // Both outlines are only the parts that showed, and may lie at opposite sides of the tube.
    return std::abs(offset.x) <= tube.width + track.motion.outline().width &&
           std::abs(offset.y) <= tube.height / 2;
  });
  if (!track.in_view) return;
  if (now_ - track.last_mostly_seen > std::max(kLongestOnScraps, track.turn_time)) track.ended = true;
  if (track.motion.whole() && !track.motion.measured()) guess_velocity(track.motion);
  if (!track.settled && track.tally.confirms(confirm_)) settle(track);
}

void Tracker::finish() {
  for (Track& track : tracks_) gone_.push_back(std::move(track));
  tracks_.clear();
}

void Tracker::follow(Track& track, const Corners& corners, const Sighting& sighting) {
  const bool whole = is_whole(sighting);
  const Outline seen(corners);
  if (whole || same_size(seen, track.motion.outline())) ++track.steady_frames;
  if (whole && !track.motion.whole()) track.first_whole = now_;
  track.astray = !whole && (track.astray || !overlap(seen, track.motion.outline()));
  if (whole) {
    track.motion.correct_whole(corners);
  } else if (track.under_glare || runs_off(track, sighting, seen)) {
    track.motion.accept_prediction();
  } else if (track.motion.coasted_seconds() > 0 || !track.motion.whole()) {
    track.motion.correct_bars(corners);
  }
  const bool scrap = seen.width < kMostOfLabel * track.motion.outline().width;
  const auto is_inside = [&](Point corner) { return frame_.contains(corner); };
  if (scrap || whole || same_size(seen, track.motion.outline()))
    track.mostly_hidden = scrap && std::ranges::all_of(track.motion.corners(), is_inside);
  if (scrap) return;
  track.bars_height = seen.height;
  if (whole || sighting.likeness != Likeness::texture || !track.has_value()) track.last_mostly_seen = now_;
  if (!track.astray) track.last_anchored = now_;
}

void Tracker::observe(Track& track, const Sighting& sighting, bool certain) {
  track.in_view = true;
  track.last_seen = now_;
  if (is_whole(sighting)) track.last_whole = now_;
  track.frames_spanned += std::max<std::int64_t>(std::exchange(track.frames_missed, 0), 1);
  track.waited = sighting.deferred ? std::min(track.waited, std::numeric_limits<int>::max() - 1) + 1 : 0;
  track.successor = 0;
  if (!sighting.raw.empty()) track.turn_time = std::chrono::duration<float>(sighting.stitching.turn_seconds);
  if (track.turn_time > Duration::zero()) track.motion.halt();
  track.stitched = sighting.stitching.growing || sighting.stitching.joined;
  track.unread_sightings = sighting.raw.empty() ? track.unread_sightings + 1 : 0;
  if (track.settled) return;

  // The wait for a no_read begins once it looks like a label, and anew with each step towards a value.
  const bool first_reading = !sighting.raw.empty() && !track.was_read;
  if (track.stitched || first_reading || !(track.was_read || track.impression.may_be_barcode()))
    track.unread_since = now_;
  if (sighting.remembered) return;
  track.was_read |= !sighting.raw.empty();
  track.impression.add(sighting);
  if (!certain) track.tally.break_run();
  track.tally.add(sighting);
  if (sighting.deferred || sighting.hint == Hint::other_symbology) return;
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
        !may_stand_for(track, sighting) || !seen.contains(known.centre) || !seen.parallel_to(known) ||
        !similar_height(seen, known)) {
      continue;
    }
    if (track.motion.whole() && seen.width < kRowWidths * known.width) continue;
    follow(track, sighting.corners, sighting);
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
                     .last_anchored = now_,
                     .steady_frames = 1,
                     .unread_since = now_});
  observe(tracks_.back(), sighting, false);
}

bool Tracker::make_room(const Sighting& sighting) {
  if (std::ssize(tracks_) < limits::kMaxTracks) return true;
  if (sighting.raw.empty()) return false;
  const auto unread = std::ranges::find_if(tracks_, [](const Track& track) { return !track.has_value(); });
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
      if (!other.in_view || !cover.parallel_to(outline)) return false;
      // The pieces of a label on a tube come and go, and leave tracks behind.
      if (other.stitched && !track.in_view && !track.has_value() &&
          cover.contains(track.motion.last_centre()))
        return true;
      return other.motion.whole() && cover.contains(outline.centre);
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
  nearest->last_seen = nearest->last_whole = nearest->last_mostly_seen = nearest->last_anchored = now_;
  nearest->astray = false;
  nearest->turn_time = track.turn_time;
  nearest->successor = 0;
  nearest->waited = 0;
  track.settled = false;
  track.ended = true;
}

/// A label counts as gone only once a frame has been without it, however far the timestamps jump.
bool Tracker::has_been_away(const Track& track) const {
  return !track.in_view && !track.recognised &&
         now_ - std::max(track.last_seen, track.last_recognised) >= forget_ &&
         now_ - track.last_whole >= track.turn_time;
}

/// Whether a newer track, which is not yet settled, may turn out to be this one's label.
bool Tracker::may_return(const Track& track) const {
  return track.settled && std::ranges::any_of(tracks_, [&](const Track& newer) {
           if (newer.settled || newer.ended || has_been_away(newer)) return false;
           return newer.id == track.successor ||
                  (newer.tally.raw() == track.tally.raw() && is_same_label(track, newer, frame_));
         });
}

void Tracker::expire() {
  for (Track& track : tracks_) {
    const bool gone = track.ended ? track.settled : has_been_away(track) && !may_return(track);
    if (!gone) continue;
    track.ended = true;
    gone_.push_back(std::move(track));
  }
  std::erase_if(tracks_, [](const Track& track) { return track.ended; });
}

}  // namespace scan39::detail
