#include "stream/pairing.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "symbology/alphabet.hpp"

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
/// A label is leaving when it goes this many times its own size in a second.
constexpr float kLeavingSizesPerSecond = 0.5F;
/// A fast one is last seen about this long before it reaches the edge.
constexpr float kNextStepSeconds = 0.04F;
/// Two labels on one belt differ in speed by less than this factor, in spite of perspective.
constexpr float kBeltSpeedSpread = 2.5F;
/// Tracks that are weighed for one sighting, which keeps memory linear in a frame full of equal labels.
constexpr std::ptrdiff_t kCandidatesPerSighting = 4;

struct Fit {
  float distance = 0;
  bool overlaps = false;
};
using Result = std::optional<Fit>;

bool same_value(const Track& track, const Sighting& sighting) {
  return !sighting.raw.empty() && sighting.raw == track.tally.raw();
}

/// Whether unread bars show a part of the track's value, as those of a label that is too close do.
bool quotes(const Track& track, const Sighting& sighting) {
  constexpr std::size_t kLeastCharacters = 4;
  const auto forwards = [](char known, const Fragment::Character& seen) {
    return value_of(known) == seen.value;
  };
  const auto backwards = [](char known, const Fragment::Character& seen) {
    return value_of(known) == kBackwards[seen.value];
  };
  const std::string& raw = track.tally.raw();
  return std::ranges::any_of(sighting.fragments, [&](const Fragment& fragment) {
    const auto& part = fragment.characters;
    return part.size() >= kLeastCharacters &&
           (std::search(raw.begin(), raw.end(), part.begin(), part.end(), forwards) != raw.end() ||
            std::search(raw.begin(), raw.end(), part.rbegin(), part.rend(), backwards) != raw.end());
  });
}

/// Whether bars are those of a label that has outgrown the view step by step, as it came closer.
bool has_grown_into(const Track& track, const Outline& seen) {
  const Outline& known = track.motion.outline();
  const auto [lower, higher] = std::minmax(seen.height, track.bars_height);
  return track.motion.whole() && seen.width > known.width && lower > kWidthSpread * known.height &&
         higher <= kWidthSpread * lower;
}

/// Whether a sighting that does not have the track's value could still show its label.
bool could_show(const Track& track, const Sighting& sighting, const Outline& seen) {
  const Outline& known = track.motion.outline();
  if (track.successor != 0 || !may_stand_for(track, sighting) || !known.parallel_to(seen)) return false;
  if (!(track.motion.whole() && is_whole(sighting)) && !similar_height(known, seen) &&
      !quotes(track, sighting) && !has_grown_into(track, seen))
    return false;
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
  // Slower than that, the course is only the jitter of a label at rest.
  if (speed < kLeavingSizesPerSecond * older.outline().width) return false;
  if (dot(older.centre_on_course() - newer.outline().centre, way) < clearance) return false;
  const auto has_left = [&](Point centre) { return !frame.contains(centre + way * (clearance / 2)); };
  const bool started_behind = dot(older.last_centre() - newer.first_centre(), way) >= clearance / 2;
  if (!newer.measured()) return started_behind && has_left(older.centre_on_course());
  const float newer_speed = dot(newer.velocity(), way);
  const bool out_of_reach = has_left(older.outline().centre) &&
                            dot(older.outline().centre - newer.outline().centre, way) >= clearance;
  return (started_behind || out_of_reach) && newer_speed * kBeltSpeedSpread >= speed &&
         newer_speed <= speed * kBeltSpeedSpread;
}

/// Whether `older` was followed to the frame's edge and went on outwards, or is still there, while `newer`
/// has turned up behind it. This needs no steady speed, as follows() does.
bool has_made_way(const Track& older, const Track& newer, FrameSize frame) {
  const Point next_centre = older.motion.last_centre() + older.motion.velocity() * kNextStepSeconds;
  const Point apart = next_centre - newer.motion.first_centre();
  const Point way = unit(apart);
  const float clearance = older.motion.outline().clearance(way);
  const float leaving = kLeavingSizesPerSecond * clearance;
  if (length(apart) < clearance || dot(newer.motion.velocity(), way) < -leaving) return false;
  if (frame.contains(next_centre + way * (clearance / 2))) return false;
  return older.last_anchored >= newer.first_whole || dot(older.motion.velocity(), way) >= leaving;
}

/// Whether bars are a piece of the label by their shape alone: they have just its height, and lie in line
/// with it. Beside a reflection a piece has too little contrast to look printed.
bool is_piece_of(const Outline& known, const Outline& seen) {
  constexpr float kHeightTolerance = 0.15F;  // Of the label's height.
  return known.parallel_to(seen) && seen.width <= kWidthSpread * known.width &&
         std::max(std::abs(seen.height - known.height), std::abs(known.local(seen.centre).y)) <=
             kHeightTolerance * known.height;
}

}  // namespace

bool may_stand_for(const Track& track, const Sighting& sighting) {
  return sighting.likeness != Likeness::texture || is_whole(sighting) || sighting.deferred ||
         !track.has_value() || track.recognised ||
         same_size(track.motion.outline(), Outline(sighting.corners)) ||
         is_piece_of(track.motion.outline(), Outline(sighting.corners)) ||
         has_grown_into(track, Outline(sighting.corners));
}

bool marks_place(const Track& track, const Sighting& sighting) {
  const Outline& known = track.motion.outline();
  const Outline seen(sighting.corners);
  if (sighting.likeness == Likeness::code39 || is_piece_of(known, seen) || has_grown_into(track, seen))
    return true;
  if (sighting.likeness != Likeness::texture) return seen.width <= kWidthSpread * known.width;
  return same_size(known, seen) && known.parallel_to(seen) &&
         length(seen.centre - known.centre) <= kSlackWidths * known.width;
}

bool is_same_label(const Track& older, const Track& newer, FrameSize frame) {
  if (older.last_whole >= newer.first_whole) return false;
  if (older.turn_time > Duration::zero()) return true;
  // Unread bars show that the older one is still there, unless they lie on the newer one, or have led the
  // track away from the place where the newer one now is.
  const Outline& place = newer.motion.outline();
  const bool seen_elsewhere = older.last_anchored >= newer.first_whole &&
                              !overlap(older.motion.outline(), place) &&
                              !place.contains(older.motion.last_whole_centre());
  return !seen_elsewhere && !follows(older.motion, newer.motion, frame) && !has_made_way(older, newer, frame);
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

std::span<const Pairing::Match> Pairing::pair_surest(std::span<const Track> tracks,
                                                     std::span<const Sighting> sightings, FrameSize frame) {
  matches_.assign(sightings.size(), {});
  sighting_of_track_.assign(tracks.size(), -1);
  outlines_.clear();
  for (const Sighting& sighting : sightings) outlines_.emplace_back(sighting.corners);

  run_round(tracks, sightings, [&](const Track& track, const Sighting& sighting, const Outline& seen) {
    return same_value(track, sighting) ? near_prediction(track, seen, frame) : Result{};
  });
  run_round(tracks, sightings, [&](const Track& track, const Sighting& sighting, const Outline& seen) {
    const bool speed_unsure = !track.motion.measured() || !track.settled;
    return speed_unsure && same_value(track, sighting) ? within_reach(track, seen, frame) : Result{};
  });
  // A symbol near a prediction says more than bars on it.
  for (const bool whole : {true, false}) {
    run_round(tracks, sightings, [&](const Track& track, const Sighting& sighting, const Outline& seen) {
      if (!track.motion.whole() || is_whole(sighting) != whole) return Result{};
      if (!whole && !marks_place(track, sighting)) return Result{};
      const Result fit = near_prediction(track, seen, frame);
      return fit && (whole || fit->overlaps) && could_show(track, sighting, seen) ? fit : Result{};
    });
  }
  return matches_;
}

void Pairing::pair_by_place(std::span<const Track> tracks, std::span<const Sighting> sightings,
                            FrameSize frame) {
  // A symbol that was just found by its thumbnail takes the bars that lie on it before any other track.
  for (const bool recognised : {true, false}) {
    run_round(tracks, sightings, [&](const Track& track, const Sighting& sighting, const Outline& seen) {
      if (recognised && !track.recognised) return Result{};
      const Result fit = near_prediction(track, seen, frame);
      return fit && (fit->overlaps || !recognised) && could_show(track, sighting, seen) ? fit : Result{};
    });
  }
  run_round(tracks, sightings, [&](const Track& track, const Sighting& sighting, const Outline& seen) {
    const bool comparable = !track.motion.measured() && (is_whole(sighting) || !track.motion.whole());
    const Result fit = comparable && track.in_view ? within_reach(track, seen, frame) : Result{};
    return fit && could_show(track, sighting, seen) && !track.tally.contradicted_by(sighting) ? fit
                                                                                              : Result{};
  });
}

}  // namespace scan39::detail
