#include "stream/track.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "stream/presence.hpp"

namespace scan39::detail {
namespace {

/// How far a measurement may be off, in widths of the label: one of the whole symbol, and one by a part of it
/// or by its appearance.
constexpr float kSymbolError = 0.01F;
constexpr float kRoughError = 0.04F;
/// Bars that are this many times as high as their label have run into something else.
constexpr float kMostGrowth = 1.2F;
/// The share of a label's width that its bars must show to be plain.
constexpr float kPlainShare = 0.5F;

/// In supporting frames, which make up for it. A successor that differs in one character supports the value
/// whenever that one is hidden.
constexpr int kDoubtPerContradiction = 3;
constexpr int kMostDoubt = 3 * kDoubtPerContradiction;

void move_to(const Sighting& sighting, Track& track) {
  Motion& motion = track.motion;
  if (!sighting.raw.empty()) track.turn_time = std::chrono::duration<float>(sighting.stitching.turn_seconds);
  if (track.turn_time > Duration::zero()) {
    // The characters of a label on a tube move, and the label stays.
    motion.correct(sighting.corners, kRoughError);
    motion.halt();
  } else if (track.is_confirmed() && sighting.raw.empty()) {
    // A cover cuts bars short or leads them astray, so the label keeps its shape.
    const Outline seen(sighting.is_whole() ? sighting.corners : sighting.inspection.corners);
    const Corners corners = fitted_to(scaled_to(motion.corners(), seen.width), seen);
    if (seen.height < kMostGrowth * Outline(corners).height) {
      motion.correct(corners, kRoughError);
    } else {
      motion.place_roughly(corners);
    }
  } else if (sighting.is_whole()) {
    motion.correct(sighting.corners, kSymbolError);
  } else {
    motion.correct(
        track.is_whole() ? fitted_to(motion.corners(), Outline(sighting.corners)) : sighting.corners,
        kRoughError);
  }
}

void vote(const Sighting& sighting, bool certain, Duration now, Track& track) {
  if (!certain) track.tally.break_run();
  track.tally.add(sighting, track.watch.change, now);
  const bool is_first_reading = track.state == Track::State::unread && !track.tally.raw().empty();
  // The wait for a no_read begins once it looks like a label, and anew with each step towards a value.
  if (is_first_reading || sighting.stitching.growing || !track.may_be_barcode())
    track.report.unread_since = now;
  if (is_first_reading) track.state = Track::State::pending;
  if (!sighting.raw.empty() || sighting.stitching.growing) track.watch.idle_frames = 0;
}

/// Whether the track's outline is now that of the whole label, and it is worth finding again.
bool shows_appearance(const Sighting& sighting, const Track& track) {
  if (!sighting.raw.empty()) return !sighting.stitching.joined;
  return !track.is_confirmed() && track.report.has_told_no_read && sighting.likeness != Likeness::texture &&
         sighting.hint != Hint::cut_off;
}

}  // namespace

void Track::carry_over(Point shift, const Moment& moment) {
  motion.correct(shifted(motion.last_corners(), shift), 0);
  if (is_whole() && last_whole.time == moment.before) last_whole = {moment.now, motion.outline().centre};
  if (last_plain == moment.before) last_plain = moment.now;
  last_seen = moment.now;
  if (in_view) impression.repeat();
}

void Track::observe(const Sighting& sighting, bool certain, const Moment& moment) {
  move_to(sighting, *this);
  const Outline& place = motion.outline();
  in_view = true;
  fallback.reset();
  last_seen = last_plain = moment.now;
  watch.waited = sighting.deferred ? std::min(watch.waited, std::numeric_limits<int>::max() - 1) + 1 : 0;
  if (sighting.is_whole()) {
    last_whole = {moment.now, place.centre};
    first_whole = first_whole.value_or(last_whole);
  }
  if (is_confirmed()) {
    state = State::supported;
    doubt = 0;
  } else {
    vote(sighting, certain, moment.now, *this);
  }
  if (moment.pixels == nullptr) return;
  if (is_whole())
    watch.fingerprint.take(*moment.pixels, place, element_size_of(motion.corners(), tally.elements()));
  if (shows_appearance(sighting, *this)) appearance.remember(*moment.pixels, place);
}

void Track::coast(const Presence& presence, Testimony testimony, const Moment& moment) {
  if (testimony == Testimony::contradicts) {
    state = State::replaced;
    doubt = std::min(doubt + kDoubtPerContradiction, kMostDoubt);
    return;
  }
  if (testimony != Testimony::silent) doubt = std::max(doubt - 1, 0);
  if (is_refuted()) return;
  const std::optional<Corners> before = std::exchange(fallback, {});
  if (presence.is_faint && state == State::supported) fallback = motion.last_corners();
  if (before && !presence.is_there()) {
    motion.place(*before);
    motion.halt();
  }
  if (is_confirmed()) state = presence.is_there() ? State::obscured : State::missing;
  if (!presence.is_there()) return;
  if (!presence.corners || turn_time > Duration::zero()) {
    motion.halt();
  } else if (presence.is_rough) {
    motion.place_roughly(*presence.corners);
  } else {
    motion.correct(*presence.corners, kRoughError);
  }
  last_seen = moment.now;
  if (!is_confirmed()) return;
  in_view = presence.shows_bars;
  if (presence.barcode_share >= kPlainShare) last_plain = moment.now;
}

bool Track::is_refuted() const { return doubt > kDoubtPerContradiction; }

}  // namespace scan39::detail
