#include "stream/pairing.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

namespace scan39::detail {
namespace {

/// How far a sighting may lie beside its prediction, in widths of the label.
constexpr float kSlackWidths = 0.12F;
/// While the label should be in the frame, that grows by a share of the way that it was expected to go, and
/// by the widths that an unsteady hand adds in a second.
constexpr float kSlackPerWay = 0.35F;
constexpr float kSlackWidthsPerSecond = 1.0F;
/// How far a label of unknown speed may go between sightings, in longer sides of the frame. A faster one is
/// never whole in three frames.
constexpr float kReachSides = 0.45F;
/// How far from its place a lost label may turn up again: in longer sides at once, and more for each second.
constexpr float kReturnSides = 0.33F;
constexpr float kReturnSidesPerSecond = 2.0F;
/// Two labels on one belt differ in speed by less than this factor, in spite of perspective.
constexpr float kBeltSpeedSpread = 2.5F;
/// Tracks that are weighed for one sighting, which keeps memory linear in a frame full of equal labels.
constexpr std::ptrdiff_t kCandidatesPerSighting = 4;

/// The order in which tracks take the sightings near them that do not have their value.
enum class Claim { symbol_on_symbol, symbol_on_bars, any };

struct Fit {
  float distance = 0;
  bool overlaps = false;
};

bool same_value(const Track& track, const Sighting& sighting) {
  return !sighting.raw.empty() && sighting.raw == track.tally.raw();
}

/// Whether a sighting that does not have the track's value could still show its label.
bool could_show(const Track& track, const Sighting& sighting, const Outline& seen) {
  const Outline& known = track.motion.outline();
  if (track.successor != 0 || !known.parallel_to(seen)) return false;
  if (!(track.motion.whole() && is_whole(sighting)) && !similar_height(known, seen)) return false;
  return !track.settled || !track.tally.contradicted_by(sighting);
}

std::optional<Fit> near_prediction(const Track& track, const Outline& seen, FrameSize frame) {
  const Motion& motion = track.motion;
  const Outline& expected = motion.outline();
  const float width = std::max(expected.width, seen.width);
  float slack = kSlackWidths * width;
  if (frame.contains(expected.centre)) {
    slack +=
        motion.coasted_seconds() * (kSlackPerWay * length(motion.velocity()) + kSlackWidthsPerSecond * width);
  }
  const Point offset = expected.local(seen.centre);
  const float along = std::max(0.0F, std::abs(offset.x) - std::abs(expected.width - seen.width) / 2);
  const float across = std::abs(offset.y);
  if (along > kSlackWidths * width + slack || across > std::max(expected.height, seen.height) / 2 + slack)
    return {};
  return Fit{length({along, across}),
             along <= width / 2 && across <= std::max(expected.height, seen.height) / 2};
}

std::optional<Fit> within_reach(const Track& track, const Outline& seen, FrameSize frame) {
  if (!same_size(track.motion.outline(), seen) || !track.motion.outline().parallel_to(seen)) return {};
  const float distance = length(seen.centre - track.motion.last_centre());
  if (distance > kReachSides * frame.longer_side()) return {};
  return Fit{distance, false};
}

/// Whether `newer` comes after `older` as one carton follows another.
bool follows(const Motion& older, const Motion& newer, FrameSize frame) {
  const float speed = length(older.course());
  const Point way = unit(older.course());
  const float clearance = older.outline().clearance(way);
  if (speed == 0 || dot(older.centre_on_course() - newer.outline().centre, way) < clearance) return false;
  const auto has_left = [&](Point centre) { return !frame.contains(centre + way * (clearance / 2)); };
  const bool started_behind = dot(older.last_centre() - newer.first_centre(), way) >= clearance / 2;
  if (!newer.measured()) return started_behind && has_left(older.centre_on_course());
  const float newer_speed = dot(newer.velocity(), way);
  const bool out_of_reach = has_left(older.outline().centre) &&
                            dot(older.outline().centre - newer.outline().centre, way) >= clearance;
  return (started_behind || out_of_reach) && newer_speed * kBeltSpeedSpread >= speed &&
         newer_speed <= speed * kBeltSpeedSpread;
}

}  // namespace

bool is_same_label(const Track& older, const Track& newer, FrameSize frame) {
  // Unread bars show that the older one is still there, unless they are scraps, or lie on the newer one, or
  // have led the track away from the place where the newer one now is.
  const Outline& place = newer.motion.outline();
  const bool seen_elsewhere = older.last_mostly_seen >= newer.first_whole &&
                              !overlap(older.motion.outline(), place) &&
                              !place.contains(older.motion.last_whole_centre());
  const bool seen_together = older.last_whole >= newer.first_whole || seen_elsewhere;
  if (seen_together || follows(older.motion, newer.motion, frame)) return false;
  const float away = seconds(newer.first_whole - older.last_seen);
  const Point start = newer.motion.first_centre();
  const float distance = std::min(length(start - older.motion.last_centre()),
                                  length(newer.motion.outline().centre - older.motion.outline().centre));
  return distance <= frame.longer_side() * (kReturnSides + kReturnSidesPerSecond * std::max(away, 0.0F));
}

/// Pairs what is still free and passes `rule`, nearest first.
template <class Rule>
void Pairing::run_round(std::span<const Track> tracks, std::span<const Sighting> sightings,
                        const Rule& rule) {
  const auto nearer = [](const Candidate& a, const Candidate& b) {
    return std::tie(a.distance, a.track, a.sighting) < std::tie(b.distance, b.track, b.sighting);
  };
  candidates_.clear();
  for (int s = 0; s < std::ssize(sightings); ++s) {
    if (matches_[s].track != kNoTrack) continue;
    const std::ptrdiff_t first = std::ssize(candidates_);
    for (int t = 0; t < std::ssize(tracks); ++t) {
      if (sighting_of_track_[t] >= 0) continue;
      if (const std::optional<Fit> fit = rule(tracks[t], sightings[s], outlines_[s])) {
        candidates_.push_back({fit->distance, t, s, fit->overlaps});
      }
    }
    if (std::ssize(candidates_) > first + kCandidatesPerSighting) {
      const auto kept = candidates_.begin() + first + kCandidatesPerSighting;
      std::nth_element(candidates_.begin() + first, kept, candidates_.end(), nearer);
      candidates_.erase(kept, candidates_.end());
    }
  }
  std::ranges::sort(candidates_, nearer);
  for (const Candidate& candidate : candidates_) {
    Match& match = matches_[candidate.sighting];
    int& taken = sighting_of_track_[candidate.track];
    if (match.track == kNoTrack && taken < 0) {
      match = {candidate.track, candidate.overlaps};
      taken = candidate.sighting;
    } else if (candidate.overlaps && tracks[candidate.track].motion.whole() &&
               is_whole(sightings[candidate.sighting])) {
      // Two symbols on one prediction, or two predictions on one symbol: their paths cross.
      match.certain = false;
      if (taken >= 0) matches_[taken].certain = false;
    }
  }
}

std::span<const Pairing::Match> Pairing::pair(std::span<const Track> tracks,
                                              std::span<const Sighting> sightings, FrameSize frame) {
  matches_.assign(sightings.size(), {});
  sighting_of_track_.assign(tracks.size(), -1);
  outlines_.clear();
  for (const Sighting& sighting : sightings) outlines_.emplace_back(sighting.corners);

  // The surest links come first: a value says more than a place, and a symbol more than bars.
  using Result = std::optional<Fit>;
  run_round(tracks, sightings, [&](const Track& track, const Sighting& sighting, const Outline& seen) {
    return same_value(track, sighting) ? near_prediction(track, seen, frame) : Result{};
  });
  run_round(tracks, sightings, [&](const Track& track, const Sighting& sighting, const Outline& seen) {
    const bool speed_unsure = !track.motion.measured() || !track.settled;
    return speed_unsure && same_value(track, sighting) ? within_reach(track, seen, frame) : Result{};
  });
  for (const Claim claim : {Claim::symbol_on_symbol, Claim::symbol_on_bars, Claim::any}) {
    run_round(tracks, sightings, [&](const Track& track, const Sighting& sighting, const Outline& seen) {
      if (claim != Claim::any && !track.motion.whole()) return Result{};
      if (claim == Claim::symbol_on_symbol && !is_whole(sighting)) return Result{};
      const Result fit = near_prediction(track, seen, frame);
      return fit && (fit->overlaps || claim != Claim::symbol_on_bars) && could_show(track, sighting, seen)
                 ? fit
                 : Result{};
    });
  }
  run_round(tracks, sightings, [&](const Track& track, const Sighting& sighting, const Outline& seen) {
    const bool comparable = !track.motion.measured() && (is_whole(sighting) || !track.motion.whole());
    const Result fit = comparable && track.in_view ? within_reach(track, seen, frame) : Result{};
    return fit && could_show(track, sighting, seen) && !track.tally.contradicted_by(sighting) ? fit
                                                                                              : Result{};
  });
  return matches_;
}

}  // namespace scan39::detail
