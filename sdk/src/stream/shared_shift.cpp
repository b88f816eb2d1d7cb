#include "stream/shared_shift.hpp"

#include <algorithm>

namespace scan39::detail {
namespace {

/// A label agrees with a shift that puts it this near to its sighting, in its widths.
constexpr float kTolerance = 0.12F;
/// Shifts that are tried. Each costs a pass over all pairs of a track and a sighting.
constexpr int kMostTries = 4;

/// From the prediction, moved by `shift`, of the nearest track with the sighting's value to the sighting.
/// A track that was about to leave says nothing for a shift that its own value, `proposer`, gave: the next
/// equal carton would pass for it.
std::optional<Point> offset_of(const Sighting& sighting, Point shift, std::string_view proposer,
                               std::span<const Track> tracks, FrameSize frame) {
  if (sighting.raw.empty()) return {};
  const Point seen = centre_of(sighting.corners) - shift;
  std::optional<Point> nearest;
  for (const Track& track : tracks) {
    if (!track.in_view || track.tally.raw() != sighting.raw) continue;
    if (sighting.raw == proposer && !frame.contains(track.motion.corners())) continue;
    const Point offset = seen - track.motion.outline().centre;
    if (!nearest || dot(offset, offset) < dot(*nearest, *nearest)) nearest = offset;
  }
  return nearest;
}

bool is_small(Point offset, const Sighting& sighting) {
  return length(offset) <= kTolerance * length(sighting.corners[1] - sighting.corners[0]);
}

}  // namespace

std::optional<Point> shared_shift(std::span<const Track> tracks, std::span<const Sighting> sightings,
                                  FrameSize frame) {
  const auto support = [&](Point shift, std::string_view proposer) {
    return std::ranges::count_if(sightings, [&](const Sighting& sighting) {
      const std::optional<Point> offset = offset_of(sighting, shift, proposer, tracks, frame);
      return offset && is_small(*offset, sighting);
    });
  };
  std::optional<Point> best;
  std::ptrdiff_t best_support = 0;
  int tries = 0;
  for (const Sighting& sighting : sightings) {
    const std::optional<Point> shift = offset_of(sighting, {}, sighting.raw, tracks, frame);
    if (!shift || is_small(*shift, sighting)) continue;
    const std::ptrdiff_t agreeing = support(*shift, sighting.raw);
    if (agreeing > best_support || (agreeing == best_support && best && length(*shift) < length(*best))) {
      best = shift;
      best_support = agreeing;
    }
    if (++tries == kMostTries) break;
  }
  if (best_support < 2 || best_support <= 2 * support({}, {})) return {};
  return best;
}

}  // namespace scan39::detail
