#include "stream/stream.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "scan39/error.hpp"
#include "symbology/interpret.hpp"

namespace scan39::detail {
namespace {

/// A label has moved when its centre has gone this far, in its widths and at least in pixels. Less is jitter.
constexpr float kMovedWidths = 0.01F;
constexpr float kMovedPixels = 2.0F;
/// It has turned or come nearer when a corner, which jitters more, has gone this many times as far.
constexpr float kCornerOverCentre = 3.0F;
/// A label that is cut off and goes this many of its heights in a second may still be sliding into view.
constexpr float kSlidingHeightsPerSecond = 0.5F;

bool is_shown(const Track& track) { return track.in_view && track.may_be_barcode(); }

/// Whether it was last seen where a confirmed label turns on a tube, so that it is most likely a piece of
/// that.
bool is_on_known_tube(const Track& track, std::span<const Track> others) {
  return std::ranges::any_of(others, [&](const Track& other) {
    if (!other.is_confirmed() || other.turn_time == Duration::zero()) return false;
    const Outline& tube = other.motion.outline();
    const Point offset = tube.local(track.motion.last_centre());
    // Both outlines are only the parts that showed, and may lie at opposite sides of the tube.
    return std::abs(offset.x) <= tube.width + track.motion.outline().width &&
           std::abs(offset.y) <= tube.height / 2;
  });
}

Label label_of(const Track& track) {
  Label label{.id = track.id, .corners = track.motion.corners()};
  if (track.motion.measured()) label.velocity = track.motion.velocity();
  if (track.report.symbol) {
    label.state = LabelState::confirmed;
    label.text = track.report.symbol->text;
  } else if (track.is_confirmed()) {
    label.hint = Hint::refused;
  } else if (track.state == Track::State::pending) {
    label.state = LabelState::pending;
  } else {
    label.hint = track.reason(track.impression.hint());
  }
  return label;
}

}  // namespace

void throw_misused_validator() {
  throw Error(ErrorCode::invalid_argument,
              "a validator must not push, finish, flush or clear the stream that calls it");
}

Stream::Stream(StreamOptions options)
    : options_(std::move(options)),
      guarded_(options_),
      tracker_(options_.confirm, options_.forget),
      order_(options_.append_wait),
      buffer_(guarded_) {
  if (!options_.reader.validator) return;
  guarded_.reader.validator = [this](std::string_view text) {
    bool is_valid = false;
    validating_ = true;
    try {
      is_valid = options_.reader.validator(text);
    } catch (...) {
      if (!deferred_) deferred_ = std::current_exception();
    }
    validating_ = false;
    return is_valid;
  };
}

void Stream::refuse_validator() const {
  if (validating_) throw_misused_validator();
}

void Stream::begin(std::int64_t frame, std::chrono::nanoseconds timestamp, FrameSize size) {
  refuse_validator();
  frame_ = frame;
  timestamp_ = timestamp;
  clock_.advance(timestamp);
  tracker_.predict(clock_, size);
}

StreamResult Stream::take(std::span<const Sighting> sightings, const Pixels* pixels) {
  const std::size_t first_event = events_.size();
  tracker_.update(sightings, pixels);
  report_gone();
  buffer_.expire(clock_.now(), events_);
  for (Track& track : tracker_.tracks()) {
    if (!track.in_view) continue;
    if (track.report.symbol) {
      report_movement(track);
    } else if (!track.is_confirmed()) {
      report_unread(track);
    } else if (!std::exchange(track.report.has_told_value, true)) {
      report_value(track);
    }
  }
  join_segments();
  stamp(first_event);
  return hand_over();
}

StreamResult Stream::finish() {
  refuse_validator();
  const std::size_t first_event = events_.size();
  tracker_.finish();
  join_segments();
  report_gone();
  buffer_.give_up(EventKind::segment_left_over, events_);
  clock_ = {};
  stamp(first_event);
  return hand_over();
}

void Stream::clear_append() {
  refuse_validator();
  buffer_.clear();
}

std::optional<Event> Stream::flush_append() {
  refuse_validator();
  const std::size_t first_event = events_.size();
  buffer_.flush(events_);
  stamp(first_event);
  throw_deferred();
  if (events_.size() == first_event) return {};
  Event event = std::move(events_.back());
  events_.pop_back();
  return event;
}

Event& Stream::report(EventKind kind, const Track& track) {
  Event& event = events_.emplace_back(Event{track.report.symbol.value_or(Symbol{}), kind});
  event.label_id = track.id;
  event.corners = track.motion.last_corners();
  if (track.report.symbol) event.element_size = element_size_of(event.corners, track.tally.elements());
  return event;
}

bool Stream::deserves_no_read(const Track& track) {
  if (track.is_confirmed() || track.report.has_told_no_read) return false;
  return track.state == Track::State::pending ||
         (track.impression.is_label() && !is_on_known_tube(track, tracker_.tracks()) &&
          !is_on_known_tube(track, tracker_.gone()));
}

void Stream::report_gone() {
  for (Track& track : tracker_.gone()) {
    if (track.report.symbol) {
      report(EventKind::lost, track);
    } else if (deserves_no_read(track)) {
      report_no_read(track, track.impression.uncut_hint());
    }
  }
  tracker_.gone().clear();
}

void Stream::report_value(Track& track) {
  const std::string& raw = track.tally.raw();
  if (is_append_command(raw, options_)) {
    track.report.symbol = Symbol{.text = raw, .raw = raw};
  } else {
    track.report.symbol =
        options_.append ? interpret_segment(raw, guarded_.reader) : interpret(raw, guarded_.reader);
  }
  if (!track.report.symbol) {
    track.report.has_told_no_read = false;
    report_no_read(track, Hint::refused);
    return;
  }
  track.report.symbol->confidence = track.tally.confidence();
  track.report.symbol->corners = track.motion.corners();
  const Event& confirmed = report(EventKind::confirmed, track);
  if (track.report.symbol->control_function) {
    report(EventKind::control_function, track);
  } else if (options_.append) {
    order_.add(confirmed, track, clock_.now());
  } else {
    report(EventKind::message, track);
  }
}

void Stream::report_movement(Track& track) {
  const Corners& corners = track.motion.corners();
  Corners& reported = track.report.symbol->corners;
  const float least = std::max(kMovedPixels, kMovedWidths * track.motion.outline().width);
  const auto stayed = [&](Point a, Point b) { return length(a - b) < kCornerOverCentre * least; };
  if (length(centre_of(corners) - centre_of(reported)) < least &&
      std::ranges::equal(corners, reported, stayed))
    return;
  reported = corners;
  report(EventKind::moved, track);
}

void Stream::report_unread(Track& track) {
  const Motion& motion = track.motion;
  if (track.impression.hint() == Hint::cut_off &&
      length(motion.velocity()) > kSlidingHeightsPerSecond * motion.outline().height) {
    track.report.unread_since = clock_.now();
  } else if (clock_.now() - track.report.unread_since >= options_.no_read_after && deserves_no_read(track)) {
    report_no_read(track, track.impression.hint());
  }
}

void Stream::report_no_read(Track& track, Hint hint) {
  if (!std::exchange(track.report.has_told_no_read, true))
    report(EventKind::no_read, track).hint = track.reason(hint);
}

void Stream::join_segments() {
  const std::span<const Event> labels = order_.release(tracker_, clock_.now());
  if (labels.empty()) return;
  for (Track* track : order_.overdue()) {
    if (track->impression.may_be_barcode()) report_no_read(*track, track->impression.hint());
  }
  for (const Event& label : labels) buffer_.add(label, clock_.now(), events_);
}

void Stream::stamp(std::size_t first_event) {
  for (Event& event : std::span(events_).subspan(first_event)) {
    event.frame = frame_;
    event.timestamp = timestamp_;
  }
}

void Stream::throw_deferred() {
  if (deferred_) std::rethrow_exception(std::exchange(deferred_, nullptr));
}

StreamResult Stream::hand_over() {
  throw_deferred();
  StreamResult result{.frame = frame_, .timestamp = timestamp_};
  result.events.assign(std::make_move_iterator(events_.begin()), std::make_move_iterator(events_.end()));
  events_.clear();
  result.labels.reserve(std::ranges::count_if(tracker_.tracks(), is_shown));
  for (const Track& track : tracker_.tracks()) {
    if (is_shown(track)) result.labels.push_back(label_of(track));
  }
  return result;
}

}  // namespace scan39::detail
