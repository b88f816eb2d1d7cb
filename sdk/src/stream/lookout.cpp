#include "stream/lookout.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "locate/part_locator.hpp"
#include "support/outline.hpp"

namespace scan39::detail {
namespace {

/// All is searched this often, for what is too faint to count as a change.
constexpr std::chrono::seconds kFullSearchInterval{2};
/// A frame with a shorter side is always searched whole.
constexpr int kLeastSide = 4 * kSegment;
/// So is one with more parts, or whose parts and their surroundings make more than this share of it.
constexpr std::size_t kMostParts = 24;
constexpr double kMostShare = 0.6;

/// Noise decides whether a poor label is read. So an unread barcode is looked at in so many frames after a
/// change, and then in one of as many if it shows from end to end.
constexpr int kLooksAtBarcode = 8;

/// A strip that has come into view may wait for so many frames while it is narrower than this, in pixels.
constexpr int kLongestEdgeWait = 2;
constexpr int kWidestWaitingEdge = 16;
/// The levels of the pyramid at which every part is searched.
constexpr int kFineLevels = 2;
/// A label's quiet zones, as a share of its length.
constexpr float kQuietShare = 0.1F;

/// The pixels that locating in a part takes.
std::int64_t cost_of(const Rect& part, const Rect& frame) {
  return area_of(common(widened(part, PartLocator::kReachCells * kCellSize), frame));
}

/// Whether another look at the same scene may tell more of a track.
bool is_in_doubt(const Track& track) {
  if (track.state == Track::State::supported) return false;
  if (track.watch.waited > 0 || (track.is_confirmed() && track.state != Track::State::obscured)) return true;
  const Impression& impression = track.impression;
  if (track.state == Track::State::unread) {
    if (impression.is_other_symbology() && impression.is_barcode()) return false;
    if (!impression.may_be_barcode() && !track.is_whole() && impression.hint() != Hint::too_dark)
      return false;
  }
  const bool is_promising = track.is_whole() && impression.hint() != Hint::covered;
  return track.watch.idle_frames < kLooksAtBarcode ||
         (is_promising && track.watch.idle_frames % kLooksAtBarcode == 0);
}

/// Bars fit more than one shift, so the scene may seem to move in a frame that is a mere repeat. That must
/// not pass for a new look.
Fingerprint::Change change_of(Track& track, const Pixels& pixels, Point shift) {
  Fingerprint& fingerprint = track.watch.fingerprint;
  const bool stands_still = !track.is_confirmed() && length(shift) > 0 &&
                            fingerprint.compare(pixels, {}) == Fingerprint::Change::repeat;
  return stands_still ? Fingerprint::Change::repeat : fingerprint.compare(pixels, shift);
}

}  // namespace

std::optional<Expectation> expectation_of(const Track& track) {
  // In the dark, the locator finds a label only now and then, but its bars can be traced from where they
  // were.
  if (!track.is_whole() && track.watch.waited == 0 && track.impression.hint() != Hint::too_dark) return {};
  return Expectation{.corners = track.motion.corners(),
                     .raw = track.is_confirmed() && !is_other_raw(track.tally.raw()) ? track.tally.raw()
                                                                                     : std::string_view(),
                     .elements = track.tally.elements(),
                     .light_bars = track.tally.light_bars(),
                     .waited = track.watch.waited,
                     .was_read = track.state != Track::State::unread};
}

/// In the picture, with the quiet zones, if it has moved with the scene.
Rect Lookout::box_of(const Track& track) const {
  const Corners corners = shifted(track.motion.last_corners(), shift_ - origin_);
  const Point quiet = (corners[1] - corners[0]) * kQuietShare;
  return box_around({corners[0] - quiet, corners[1] + quiet, corners[2] + quiet, corners[3] - quiet});
}

bool Lookout::add_part(Rect part) {
  part = common(part, frame_);
  if (is_empty(part)) return true;
  const auto is_cheaper_joined = [&](const Rect& other) {
    return cost_of(box_around(part, other), frame_) <= cost_of(part, frame_) + cost_of(other, frame_);
  };
  for (auto other = parts_.begin();
       (other = std::ranges::find_if(parts_, is_cheaper_joined)) != parts_.end();) {
    part = box_around(part, *other);
    parts_.erase(other);
  }
  parts_.push_back(part);
  std::int64_t cost = 0;
  for (const Rect& each : parts_) cost += cost_of(each, frame_);
  return parts_.size() <= kMostParts &&
         static_cast<double>(cost) <= kMostShare * static_cast<double>(area_of(frame_));
}

/// Noise decides whether a poor label is found, so a part is searched in two frames.
bool Lookout::add_changes() {
  if (changes_.is_too_noisy() || !changes_.all_changes([&](const Rect& tiles) { return add_part(tiles); })) {
    recent_.assign(1, frame_);
    return false;
  }
  const auto earlier = std::ssize(recent_);
  recent_.insert(recent_.end(), parts_.begin(), parts_.end());
  if (!recent_.empty()) levels_ = Pyramid::kMaxLevels;
  const bool is_narrow = std::all_of(recent_.begin(), recent_.begin() + earlier,
                                     [&](const Rect& part) { return add_part(part); });
  recent_.erase(recent_.begin(), recent_.begin() + earlier);
  return is_narrow;
}

bool Lookout::add_new_edges() {
  const Rect& known = reference_.known();
  const int widest = std::max(frame_.width - known.width, frame_.height - known.height);
  const bool waits = edge_wait_ < kLongestEdgeWait && widest > 0 && widest < kWidestWaitingEdge;
  edge_wait_ = waits ? edge_wait_ + 1 : 0;
  if (waits || widest == 0) return true;
  levels_ = Pyramid::kMaxLevels;
  const std::array edges{
      between(0, 0, known.x, frame_.height), between(right_of(known), 0, frame_.width, frame_.height),
      between(0, 0, frame_.width, known.y), between(0, bottom_of(known), frame_.width, frame_.height)};
  return std::ranges::all_of(edges, [&](const Rect& edge) { return add_part(edge); });
}

bool Lookout::has_changed(const Track& track) const {
  if (track.state == Track::State::supported) return track.watch.change > Fingerprint::Change::noise;
  // More of it may have come into view, or some may have left.
  const Rect bars = box_around(shifted(track.motion.last_corners(), shift_ - origin_));
  if (edge_wait_ == 0 && reference_.known() != frame_ && !holds(widened(reference_.known(), -1), bars))
    return true;
  const auto least = track.may_be_barcode() ? ChangeMap::Change::stirred : ChangeMap::Change::changed;
  const bool was_whole = track.is_whole() && track.last_whole.time == last_frame_;
  return changes_.most_in(box_of(track)) >= least ||
         (was_whole && track.watch.change > Fingerprint::Change::noise);
}

bool Lookout::add_tracks(std::span<Track> tracks) {
  for (Track& track : tracks) {
    const bool changed = has_changed(track);
    const bool was_there = track.last_seen == last_frame_;
    track.watch.idle_frames = changed ? 0 : track.watch.idle_frames + 1;
    if (!is_in_doubt(track) && !changed) {
      if (was_there) track.watch.carried = shift_;
      continue;
    }
    // A label that shows its characters is traced from where it is expected. Texture is not worth a search.
    if (track.state == Track::State::supported ||
        (!is_in_doubt(track) && !(was_there && track.may_be_barcode())))
      continue;
    // Bars that show only at coarser levels than fit the box are something else, and are left alone.
    const Rect box = box_of(track);
    const auto runs = static_cast<unsigned>(std::max(box.width, box.height) / (kRunLength * kCellSize));
    levels_ = std::max(levels_, static_cast<int>(std::bit_width(runs)));
    if (!add_part(box)) return false;
  }
  return true;
}

/// Returns whether the reference holds for this frame, and `changes_` with it.
bool Lookout::follow_scene(const Pixels& pixels, Duration now) {
  const Luma& picture = pixels.pyramid->frame();
  const Rect frame{0, 0, picture.width, picture.height};
  // Nothing that is known holds for another region of interest: its move would pass for the scene's.
  const bool holds =
      std::exchange(in_step_, false) && frame == frame_ && pixels.origin == origin_ && now_ < now;
  frame_ = frame;
  origin_ = pixels.origin;
  last_frame_ = std::exchange(now_, now);
  shift_ = {};
  if (!holds) {
    recent_.assign(1, frame_);
    return false;
  }
  const ShiftFinder::Fit fit = shift_finder_.find(picture, reference_, changes_.noise());
  reference_.move(fit.shift);
  changes_.compare(picture, reference_, fit.misfit);
  for (Rect& part : recent_) part = shifted(part, fit.shift);
  shift_ = {static_cast<float>(fit.shift.x), static_cast<float>(fit.shift.y)};
  return true;
}

ScanPlan Lookout::plan(std::span<Track> tracks, const Pixels& pixels, Duration now) {
  const bool is_comparable = follow_scene(pixels, now);
  for (Track& track : tracks) {
    track.watch.change = change_of(track, pixels, shift_);
    track.watch.carried.reset();
  }
  parts_.clear();
  guesses_.clear();
  if (is_comparable) slim_finder_.find(pixels.pyramid->frame(), changes_, guesses_);
  levels_ = kFineLevels;
  narrowed_ = is_comparable && add_changes() && now - last_full_search_ < kFullSearchInterval &&
              add_new_edges() && add_tracks(tracks);

  expected_.clear();
  unchanged_.clear();
  resting_.clear();
  for (Track& track : tracks) {
    if (!narrowed_) track.watch.carried.reset();
    if (track.watch.carried) {
      if (track.in_view) resting_.push_back(shifted(track.motion.last_corners(), shift_));
      if (track.state == Track::State::supported) unchanged_.push_back(resting_.back());
    } else if (const std::optional<Expectation> expectation = expectation_of(track)) {
      expected_.push_back(*expectation);
    }
  }
  if (!narrowed_) return {.expected = expected_, .guesses = guesses_};
  return {.expected = expected_,
          .guesses = guesses_,
          .parts = parts_,
          .part_levels = levels_,
          .unchanged = unchanged_};
}

void Lookout::learn(const Luma& picture) {
  if (std::min(frame_.width, frame_.height) < kLeastSide) return;
  if (narrowed_) {
    for (const Rect& part : parts_) reference_.take(picture, part);
    if (edge_wait_ == 0) reference_.mark_complete();
  } else {
    reference_.reset(picture);
    last_full_search_ = now_;
    edge_wait_ = 0;
  }
  in_step_ = true;
}

}  // namespace scan39::detail
