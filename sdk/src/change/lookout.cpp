#include "change/lookout.hpp"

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

/// Noise decides whether a poor label is found and read. So a part that has changed is searched in so many
/// frames,
constexpr int kLooksAtChange = 2;
/// and an unread barcode there in this many. After that it gets one frame in as many, if it is promising.
constexpr int kLooksAtBarcode = 8;

/// A strip that has come into view may wait for one frame while it is narrower than this, in pixels.
constexpr int kWidestWaitingEdge = 12;
/// The levels of the pyramid at which every part is searched.
constexpr int kFineLevels = 2;
/// A label's quiet zones, as a share of its length.
constexpr float kQuietShare = 0.1F;

/// The pixels that locating in a part takes.
std::int64_t cost_of(const Rect& part, const Rect& frame) {
  return area_of(common(widened(part, PartLocator::kReachCells * kCellSize), frame));
}

}  // namespace

/// In the picture, with the quiet zones.
Rect Lookout::box_of(const Corners& corners) const {
  const Point quiet = (corners[1] - corners[0]) * kQuietShare;
  return box_around({corners[0] - quiet - origin_, corners[1] + quiet - origin_, corners[2] + quiet - origin_,
                     corners[3] - quiet - origin_});
}

void Lookout::follow_camera(const Luma& picture) {
  const ShiftFinder::Fit fit = shift_finder_.find(picture, reference_, changes_.noise());
  shift_ = fit.shift;
  reference_.move(shift_);
  changes_.compare(picture, reference_, fit.misfit);
  for (Recent& recent : recent_) recent.part = shifted(recent.part, shift_);
  const Point offset{static_cast<float>(shift_.x), static_cast<float>(shift_.y)};
  for (Sighting& sighting : std::span(known_).first(known_count_)) {
    sighting.corners = shifted(sighting.corners, offset);
    for (Fragment& fragment : sighting.fragments) fragment.move(offset);
  }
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

/// Bars that show only at coarser levels than fit the box are something else, and are left alone.
bool Lookout::add_label(const Rect& box) {
  const auto runs = static_cast<unsigned>(std::max(box.width, box.height) / (kRunLength * kCellSize));
  levels_ = std::max(levels_, static_cast<int>(std::bit_width(runs)));
  return add_part(box);
}

/// A slim label along the rows can slip between those that the locator samples, and a search of the whole
/// frame then finds it by way of other bars nearby, if at all. Here the change itself says where it is.
void Lookout::guess_at_slim_label(const Rect& part) {
  if (part.height > 2 * kSegment || part.width <= part.height) return;
  const auto width = static_cast<float>(part.width);
  const Point centre{static_cast<float>(part.x) + width / 2, static_cast<float>(changes_.busiest_row(part))};
  guesses_.emplace_back(Outline(centre, {1, 0}, width, kCellSize));
}

bool Lookout::add_changes() {
  if (changes_.is_too_noisy() || !changes_.all_changes([&](const Rect& tiles) { return add_part(tiles); })) {
    recent_.push_back({frame_});
    return false;
  }
  for (const Rect& part : parts_) {
    recent_.push_back({part});
    guess_at_slim_label(part);
  }
  return std::ranges::all_of(recent_, [&](const Recent& recent) {
    if (recent.age < kLooksAtChange) levels_ = Pyramid::kMaxLevels;
    return recent.age == 0 || recent.age >= kLooksAtChange || add_part(recent.part);
  });
}

bool Lookout::add_doubts(std::span<const Doubt> doubts) {
  const bool all_are_due = frames_since_full_search_ % kLooksAtBarcode == 0;
  return std::ranges::all_of(doubts, [&](const Doubt& doubt) {
    const Rect box = box_of(doubt.corners);
    const auto is_there = [&](const Recent& recent) { return overlap(recent.part, box); };
    const bool due = doubt.kind == Doubt::Kind::urgent ||
                     (all_are_due && doubt.kind == Doubt::Kind::promising) ||
                     std::ranges::any_of(recent_, is_there);
    return !due || add_label(box);
  });
}

bool Lookout::is_disturbed(const Sighting& sighting) const {
  const Rect bars = box_around(shifted(sighting.corners, origin_ * -1));
  // More of it may have come into view, or some may have left.
  if (!edges_wait_ && reference_.known() != frame_ && !holds(widened(reference_.known(), -1), bars))
    return true;
  const auto least =
      sighting.likeness == Likeness::texture ? ChangeMap::Change::changed : ChangeMap::Change::stirred;
  return sighting.deferred || changes_.most_in(box_of(sighting.corners)) >= least;
}

/// Leaves those sightings known that still hold.
bool Lookout::add_disturbed(std::span<const Expectation> expected) {
  const std::size_t count = std::exchange(known_count_, 0);
  for (Sighting& sighting : std::span(known_).first(count)) {
    // Only fresh readings confirm a value.
    const bool unconfirmed = !sighting.raw.empty() &&
                             std::ranges::find(expected, sighting.raw, &Expectation::raw) == expected.end();
    if (!unconfirmed && !is_disturbed(sighting)) {
      sighting.remembered = true;
      std::swap(known_[known_count_++], sighting);
    } else if (sighting.likeness != Likeness::texture && !add_label(box_of(sighting.corners))) {
      return false;
    }
  }
  return true;
}

bool Lookout::add_new_edges() {
  const Rect& known = reference_.known();
  const int widest = std::max(frame_.width - known.width, frame_.height - known.height);
  edges_wait_ = !edges_wait_ && widest > 0 && widest < kWidestWaitingEdge;
  if (edges_wait_ || widest == 0) return true;
  levels_ = Pyramid::kMaxLevels;
  const std::array edges{
      between(0, 0, known.x, frame_.height), between(right_of(known), 0, frame_.width, frame_.height),
      between(0, 0, frame_.width, known.y), between(0, bottom_of(known), frame_.width, frame_.height)};
  return std::ranges::all_of(edges, [&](const Rect& edge) {
    // Its second look comes with the next strip.
    if (!is_empty(edge)) recent_.push_back({edge, kLooksAtChange});
    return add_part(edge);
  });
}

void Lookout::narrow(const Luma& picture, Point origin, std::span<const Doubt> doubts, Duration now,
                     ScanPlan& plan) {
  const Rect frame{0, 0, picture.width, picture.height};
  // Nothing that is known holds for another region of interest: its move would pass for the scene's.
  const bool same_view = frame == frame_ && origin == origin_;
  frame_ = frame;
  const bool same_stream = std::exchange(now_, now) < now;
  origin_ = origin;
  narrowed_ = false;
  if (std::min(frame.width, frame.height) < kLeastSide) return;
  if (!std::exchange(in_step_, false) || !same_view || !same_stream) {
    recent_.assign(1, {frame_});
    plan.search = true;
    return;
  }
  // A label that was missed in one frame must not be missed in the next.
  plan.search |= frames_since_full_search_ > 0;
  ++frames_since_full_search_;
  std::erase_if(recent_, [](const Recent& recent) { return recent.age + 1 >= kLooksAtBarcode; });
  for (Recent& recent : recent_) ++recent.age;

  follow_camera(picture);
  parts_.clear();
  guesses_.clear();
  levels_ = kFineLevels;
  narrowed_ = add_changes() && now - last_full_search_ < kFullSearchInterval && add_doubts(doubts) &&
              add_new_edges() && add_disturbed(plan.expected);
  if (!narrowed_) return;
  plan.parts = parts_;
  plan.part_levels = levels_;
  plan.guesses = guesses_;
  plan.kept = std::span(known_).first(known_count_);
}

void Lookout::learn(const Luma& picture, std::span<const Sighting> sightings, bool followed) {
  if (followed || std::min(frame_.width, frame_.height) < kLeastSide) return;
  if (narrowed_) {
    for (const Rect& part : parts_) reference_.take(picture, part);
    if (!edges_wait_) reference_.mark_complete();
  } else {
    reference_.reset(picture);
    last_full_search_ = now_;
    frames_since_full_search_ = 0;
    edges_wait_ = false;
  }
  if (known_.size() < sightings.size()) known_.resize(sightings.size());
  std::ranges::copy(sightings, known_.begin());
  known_count_ = sightings.size();
  in_step_ = true;
}

}  // namespace scan39::detail
