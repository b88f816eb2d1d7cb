#include "stream/presence.hpp"

#include <algorithm>
#include <cmath>

#include "stream/testimony.hpp"

namespace scan39::detail {
namespace {

/// A label is sought no further than so many of its widths from where it was last seen. It may have stopped.
constexpr float kFarthestSearch = 0.8F;
/// The least Appearance::Match::score. What the ground imitates stays in one place, so a label that has gone
/// less than the first of these steps, in its widths, needs more. Motion smears a label, so less will do for
/// one that was just seen and has gone further than the second.
constexpr float kLeastRestingScore = 0.68F;
constexpr float kLeastScore = 0.55F;
constexpr float kLeastSmearedScore = 0.38F;
constexpr float kRestingStep = 0.01F;
constexpr float kSmearingStep = 0.1F;

/// Bars of this share of a symbol's width tell its angle.
constexpr float kTurningShare = 0.5F;
/// A label that spans this share of the view may outgrow it, and has once bars are this many times as high.
constexpr float kCloseShare = 0.6F;
constexpr float kLeastGrowth = 1.15F;

/// The least shift that puts the smaller of two spans, whose centres are `offset` apart, inside the larger.
float shift_to_cover(float offset, float size, float other_size) {
  const float play = std::abs(size - other_size) / 2;
  return offset - std::clamp(offset, -play, play);
}

/// Moves, turns and scales corners as their outline is.
Corners taken_along(Corners corners, const Outline& to) {
  const Outline from(corners);
  for (Point& corner : corners) {
    const Point local = from.local(corner) * (to.width / from.width);
    corner = to.centre + to.axis * local.x + quarter_turn(to.axis) * local.y;
  }
  return corners;
}

void seek_appearance(const Track& track, std::span<const Sighting> sightings, std::span<const Outline> taken,
                     const Pixels& pixels, Presence& presence) {
  const Motion& motion = track.motion;
  Outline expected = motion.outline();
  const Point way = expected.centre - motion.last_centre();
  expected.centre =
      motion.last_centre() + unit(way) * std::min(length(way), kFarthestSearch * expected.width);
  Likeness in_place = Likeness::texture;
  for (const Sighting& sighting : sightings) {
    if (overlap(expected, Outline(sighting.corners)))
      in_place = std::max(in_place, sighting.is_whole() ? Likeness::code39 : sighting.likeness);
  }
  const Appearance::Match found = track.appearance.find(pixels, expected, taken);
  // Sharp bars are still there, so what looks like the label beside them is something else.
  if (in_place > Likeness::barcode && !expected.contains(found.place.centre)) return;
  const float step = length(found.place.centre - motion.last_centre()) / expected.width;
  const bool is_smeared = step > kSmearingStep && track.state != Track::State::missing &&
                          pixels.contains(found.place.centre) && in_place == Likeness::texture;
  const float least = step < kRestingStep ? kLeastRestingScore : kLeastScore;
  if (found.score < (is_smeared ? kLeastSmearedScore : least)) return;
  presence.corners = taken_along(motion.corners(), found.place);
  presence.is_faint = found.score < kLeastScore;
}

/// Whether bars run from edge to edge because the label has come too close. Only their height tells its size.
bool has_outgrown_view(const Outline& label, const Outline& bars, const Pixels& pixels) {
  const Point beyond = bars.to_quiet_zone();
  return !pixels.contains(bars.centre - beyond) && !pixels.contains(bars.centre + beyond) &&
         label.width > kCloseShare * bars.width &&
         (label.width > bars.width || bars.height > kLeastGrowth * label.height);
}

/// Bars that are wider than their label have run on into the ground. Their other end may then be a cover's
/// edge, so they do not tell where it lies along them.
Outline as_far_as_they_tell(Outline bars, const Outline& label) {
  if (bars.width > kWidthSpread * label.width)
    bars.centre = bars.centre + bars.axis * bars.local(label.centre).x;
  return bars;
}

}  // namespace

Corners scaled_to(const Corners& symbol, float width) {
  Outline scaled(symbol);
  // An outline is never narrower than a pixel, so corners that are would grow without end.
  if (scaled.width > 1) scaled.width = width;
  return taken_along(symbol, scaled);
}

Corners fitted_to(const Corners& symbol, const Outline& bars) {
  Outline moved(symbol);
  if (bars.width >= kTurningShare * moved.width)
    moved.axis = bars.axis * (dot(bars.axis, moved.axis) < 0 ? -1.0F : 1.0F);
  const Point offset = moved.local(bars.centre);
  moved.centre = moved.centre + moved.axis * shift_to_cover(offset.x, moved.width, bars.width) +
                 quarter_turn(moved.axis) * shift_to_cover(offset.y, moved.height, bars.height);
  return taken_along(symbol, moved);
}

Presence presence_of(const Track& track, std::span<const Sighting> sightings, std::span<const Outline> taken,
                     const Pixels* pixels) {
  Presence presence;
  if (pixels != nullptr) {
    // The parts that a wandering reflection leaves free would lead the track away, so under one it stays.
    presence.washed_out = track.appearance.is_washed_out(*pixels, Outline(track.motion.last_corners()));
    if (!presence.washed_out) seek_appearance(track, sightings, taken, *pixels, presence);
  }
  const bool is_placed = presence.is_there();
  presence.is_rough = !is_placed;
  const Corners corners =
      presence.corners.value_or(is_placed ? track.motion.last_corners() : track.motion.corners());
  const Outline label(corners);
  float widest = 0;
  // A finger splits a label in two, and labels in a row may come as one stretch of bars.
  for (const Sighting& sighting : sightings) {
    const Outline bars(sighting.corners);
    const auto has_them = [&](const Outline& other) {
      return other.contains(bars.centre) && bars.width <= kWidthSpread * other.width;
    };
    if (!touch(label, bars) || !label.parallel_to(bars) || !similar_height(label, bars) ||
        testimony_of(sighting, track.tally.raw()) == Testimony::contradicts ||
        std::ranges::any_of(taken, has_them))
      continue;
    const bool is_barcode = sighting.likeness != Likeness::texture || sighting.deferred;
    if (pixels != nullptr && has_outgrown_view(label, bars, *pixels)) {
      return {.corners = fitted_to(scaled_to(corners, label.width * bars.height / label.height), bars),
              .shows_bars = true,
              .barcode_share = is_barcode ? 1.0F : 0};
    }
    if (!is_barcode && !is_placed) continue;
    presence.shows_bars = true;
    presence.barcode_share += is_barcode ? bars.width / label.width : 0;
    if (!is_placed && bars.width > widest)
      presence.corners = fitted_to(corners, as_far_as_they_tell(bars, label));
    widest = std::max(widest, bars.width);
  }
  return presence;
}

}  // namespace scan39::detail
