#include "stream/reading_order.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace scan39::detail {
namespace {

/// Labels of one sheet stand at most this many of their widths apart, edge to edge.
constexpr float kNeighbourWidths = 1.5F;
/// A neighbour that a few frames have missed is still waited for.
constexpr Duration kLongestFlicker = std::chrono::milliseconds(150);

/// Several labels at once may be a sheet, and a dazzled one of it may take a few frames to be located at all.
constexpr Duration kSheetSettling = std::chrono::milliseconds(200);

/// A symbol above a label on one sheet shows once this many of the label's heights are in the frame.
constexpr float kHeadroomHeights = 3;
/// A sheet that goes this many such heights in a second is being brought into view.
constexpr float kEnteringHeightsPerSecond = 1;

/// Whether a label comes into the frame bottom first, so that any above it are still to come.
bool leads_a_sheet(const Track& track, FrameSize frame) {
  const Outline& label = track.motion.outline();
  const Point down = quarter_turn(label.axis);
  const Point velocity = track.motion.velocity();
  const float least_speed = kEnteringHeightsPerSecond * label.height;
  // A tilted label that rides along the frame's edge moves towards its bottom too, but brings nothing in.
  const Point above = label.centre - down * ((0.5F + kHeadroomHeights) * label.height);
  const Point inwards =
      Point{std::clamp(above.x, 0.0F, frame.width), std::clamp(above.y, 0.0F, frame.height)} - above;
  return track.in_view && dot(velocity, down) >= least_speed &&
         dot(velocity, inwards) > least_speed * length(inwards);
}

/// Whether `other` is still unread, and would come before the label with this outline.
bool is_awaited(const Track& other, const Outline& label, Duration now) {
  if (other.is_confirmed() || other.impression.is_other_symbology() ||
      (!other.in_view && now - other.last_seen > kLongestFlicker))
    return false;
  const Outline& bars = other.motion.outline();
  if (!label.parallel_to(bars) || (!other.is_whole() && !similar_height(label, bars))) return false;
  const Point offset = label.local(bars.centre);
  const float reach = kNeighbourWidths * std::max(label.width, bars.width);
  if (std::abs(offset.x) - (label.width + bars.width) / 2 > reach ||
      std::abs(offset.y) - (label.height + bars.height) / 2 > reach) {
    return false;
  }
  const bool same_row = std::abs(offset.y) <= std::max(label.height, bars.height) / 2;
  return same_row ? offset.x < 0 : offset.y < 0;
}

}  // namespace

void ReadingOrder::add(const Event& label, const Track& track, Duration now) {
  waiting_.push_back(
      {label, now, track.first_whole.value_or(Track::Mark{}).time, track.last_seen, track.motion.outline()});
}

void ReadingOrder::refresh(Tracker& tracker) {
  const Duration last_arrival = std::ranges::max_element(waiting_, {}, &Waiting::first_whole)->first_whole;
  for (Waiting& waiting : waiting_) {
    const Track* track = tracker.find(waiting.label.label_id);
    if (track != nullptr) {
      waiting.outline = track->motion.outline();
      waiting.last_seen = track->last_seen;
      waiting.entering = leads_a_sheet(*track, tracker.frame());
    }
    waiting.departed = track == nullptr || track->state == Track::State::replaced ||
                       last_arrival - waiting.last_seen > kLongestFlicker;
  }
}

void ReadingOrder::sort_by_rows(std::span<Waiting> labels) {
  if (labels.size() < 2) return;
  Point direction;
  for (const Waiting& waiting : labels) direction = direction + waiting.outline.axis;
  Outline page;
  page.axis = unit(direction);
  const auto down = [&](const Waiting& w) {
    return std::pair{page.local(w.outline.centre).y, w.label.label_id};
  };
  const auto along = [&](const Waiting& w) {
    return std::pair{page.local(w.outline.centre).x, w.label.label_id};
  };
  std::ranges::sort(labels, {}, down);
  for (auto row = labels.begin(); row != labels.end();) {
    const auto next = std::find_if(row + 1, labels.end(), [&](const Waiting& w) {
      return down(w).first - down(*row).first > std::max(w.outline.height, row->outline.height) / 2;
    });
    std::ranges::sort(row, next, {}, along);
    row = next;
  }
}

std::span<const Event> ReadingOrder::release(Tracker& tracker, Duration now) {
  released_.clear();
  overdue_.clear();
  if (waiting_.empty()) return released_;
  refresh(tracker);
  // The wait begins once a sheet is in view.
  const auto enters = [](const Waiting& w) { return w.entering && !w.departed; };
  if (longest_wait_ > Duration::zero() && std::ranges::any_of(waiting_, enters)) {
    for (Waiting& waiting : waiting_) waiting.since = now;
  }
  const auto present =
      std::partition(waiting_.begin(), waiting_.end(), [](const Waiting& w) { return w.departed; });
  sort_by_rows({waiting_.begin(), present});
  sort_by_rows({present, waiting_.end()});

  // One that has waited long enough takes all before it along.
  auto end = present;
  for (auto waiting = present; waiting != waiting_.end(); ++waiting) {
    if (now - waiting->since >= longest_wait_) end = waiting + 1;
  }
  for (auto waiting = present; waiting != end; ++waiting) {
    for (Track& other : tracker.tracks()) {
      if (is_awaited(other, waiting->outline, now)) overdue_.push_back(&other);
    }
  }
  const bool settling = waiting_.size() > 1 &&
                        now - std::ranges::min_element(waiting_, {}, &Waiting::since)->since < kSheetSettling;
  end = std::find_if(end, waiting_.end(), [&](const Waiting& waiting) {
    return settling || waiting.entering || std::ranges::any_of(tracker.tracks(), [&](const Track& other) {
             return is_awaited(other, waiting.outline, now);
           });
  });
  for (auto waiting = waiting_.begin(); waiting != end; ++waiting)
    released_.push_back(std::move(waiting->label));
  waiting_.erase(waiting_.begin(), end);
  return released_;
}

}  // namespace scan39::detail
