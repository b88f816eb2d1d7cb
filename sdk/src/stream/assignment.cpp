#include "stream/assignment.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "stream/testimony.hpp"

namespace scan39::detail {
namespace {

/// How far a sighting may lie beyond the motion's reach, in widths of the label: any sighting, and one that
/// reads the track's value.
constexpr float kSlack = 0.2F;
constexpr float kReadingSlack = 0.4F;
/// Tracks that are weighed for one sighting, which keeps memory linear in a frame full of equal labels.
constexpr std::ptrdiff_t kPairsPerSighting = 4;

/// How well a sighting goes with a track wherever it lies, from 0 for the best. Nothing if it cannot.
std::optional<int> rank_of(const Track& track, const Sighting& sighting, const Outline& seen) {
  const Testimony testimony = testimony_of(sighting, track.tally.raw());
  if (testimony == Testimony::reads) return 0;
  // The character that contradicted the value may be hidden now.
  if (testimony == Testimony::supports && track.doubt == 0) return 1;
  // A confirmed value takes nothing from bars that do not speak for it.
  const Outline& known = track.motion.outline();
  if (track.is_confirmed() || !known.parallel_to(seen)) return {};
  const bool lies_on_it = overlap(known, seen);
  if (!lies_on_it && (testimony == Testimony::contradicts || !same_size(known, seen))) return {};
  if (track.is_whole() && sighting.is_whole()) return 2;
  if (!similar_height(known, seen) || (track.is_whole() && !lies_on_it)) return {};
  return track.is_whole() ? 3 : 4;
}

/// The rank, and the distance as a share of what is allowed. Nothing beyond that.
std::optional<float> cost_of(const Track& track, const Sighting& sighting, const Outline& seen) {
  // Of two outlines that differ in size, one is a part of the other and may lie anywhere in it.
  const Outline& known = track.motion.outline();
  const Point offset = known.local(seen.centre);
  const float distance =
      length({std::max(0.0F, std::abs(offset.x) - std::abs(known.width - seen.width) / 2),
              std::max(0.0F, std::abs(offset.y) - std::abs(known.height - seen.height) / 2)});
  const bool reads = !sighting.raw.empty() && sighting.raw == track.tally.raw() && !track.watch.carried;
  const float allowed =
      track.motion.reach() + (reads ? kReadingSlack : kSlack) * std::max(known.width, seen.width);
  if (!(distance < allowed)) return {};
  const std::optional<int> rank = rank_of(track, sighting, seen);
  if (!rank) return {};
  // The next label on a shelf may begin with the same characters.
  if (track.is_confirmed() && !sighting.is_whole() && track.turn_time == Duration::zero() &&
      std::abs(known.local(centre_of(sighting.inspection.corners)).x) > known.width / 2)
    return {};
  return static_cast<float>(*rank) + distance / (distance + seen.width);
}

}  // namespace

void Assignment::solve(std::span<const Track> tracks, std::span<const Sighting> sightings) {
  const auto cheaper = [](const Pair& a, const Pair& b) {
    return std::tie(a.cost, a.track, a.sighting) < std::tie(b.cost, b.track, b.sighting);
  };
  pairs_.clear();
  for (int s = 0; s < std::ssize(sightings); ++s) {
    const Outline seen(sightings[s].corners);
    const std::ptrdiff_t first = std::ssize(pairs_);
    for (int t = 0; t < std::ssize(tracks); ++t) {
      if (const std::optional<float> cost = cost_of(tracks[t], sightings[s], seen))
        pairs_.push_back({*cost, t, s, overlap(tracks[t].motion.outline(), seen)});
    }
    if (std::ssize(pairs_) > first + kPairsPerSighting) {
      const auto kept = pairs_.begin() + first + kPairsPerSighting;
      std::nth_element(pairs_.begin() + first, kept, pairs_.end(), cheaper);
      pairs_.erase(kept, pairs_.end());
    }
  }
  std::ranges::sort(pairs_, cheaper);

  matches_.assign(sightings.size(), {});
  sighting_of_track_.assign(tracks.size(), kNone);
  for (const Pair& pair : pairs_) {
    Match& match = matches_[pair.sighting];
    int& taken = sighting_of_track_[pair.track];
    if (match.track == kNone && taken == kNone) {
      match = {pair.track, pair.overlaps};
      taken = pair.sighting;
    } else if (pair.overlaps && tracks[pair.track].is_whole() && sightings[pair.sighting].is_whole()) {
      // Two symbols on one prediction, or two predictions on one symbol: their paths cross.
      match.certain = false;
      if (taken != kNone) matches_[taken].certain = false;
    }
  }
}

}  // namespace scan39::detail
