#include "stream/stream.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "symbology/interpret.hpp"

namespace scan39::detail {
namespace {

/// A label has moved when its centre has gone this far, in its widths and at least in pixels. Less is jitter.
constexpr float kMovedWidths = 0.01F;
constexpr float kMovedPixels = 2.0F;
/// It has turned or come nearer when a corner, which jitters more, has gone this many times as far.
constexpr float kCornerOverCentre = 3.0F;
/// Beside a label that goes this many widths in a frame, the next one may not stay long enough to be
/// overlooked once.
constexpr float kFastWidthsPerFrame = 0.25F;
/// A label that is cut off and goes this many of its heights in a second may still be sliding into view.
constexpr float kSlidingHeightsPerSecond = 0.5F;
/// Frames in a row in which a label is looked at after a reading, though its pixels stay the same.
constexpr int kLooksAfterReading = 8;

bool is_shown(const Track& track) {
  return track.in_view && (track.has_value() || track.impression.may_be_barcode());
}

std::optional<Doubt> doubt_about(const Track& track) {
  if (track.successor != 0 || (track.settled && track.in_view && track.unread_sightings == 0)) return {};
  const bool just_read = track.has_value() && (!track.in_view || track.unread_sightings < kLooksAfterReading);
  if (just_read || track.waited > 0 || track.stitched)
    return Doubt{track.motion.corners(), Doubt::Kind::urgent};
  if (track.has_value()) return Doubt{track.motion.corners(), Doubt::Kind::promising};
  const Impression& impression = track.impression;
  if (impression.is_other_symbology() && impression.is_barcode()) return {};
  if (!impression.may_be_barcode() && !track.motion.whole() && track.hint != Hint::too_dark) return {};
  const bool promising = track.motion.whole() && track.hint != Hint::covered;
  return Doubt{track.motion.corners(), promising ? Doubt::Kind::promising : Doubt::Kind::unlikely};
}

Label label_of(const Track& track) {
  Label label{.id = track.id, .corners = track.motion.corners()};
  if (track.motion.measured()) label.velocity = track.motion.velocity();
  if (track.symbol) {
    label.state = LabelState::confirmed;
    label.text = track.symbol->text;
  } else if (track.settled) {
    label.hint = Hint::refused;
  } else if (track.has_value()) {
    label.state = LabelState::pending;
  } else {
    label.hint = track.reason(track.hint);
  }
  return label;
}

}  // namespace

Stream::Stream(StreamOptions options)
    : options_(std::move(options)),
      guarded_(options_),
      tracker_(options_.confirm, options_.forget),
      order_(options_.append_wait),
      buffer_(guarded_) {
  if (!options_.reader.validator) return;
  guarded_.reader.validator = [this](std::string_view text) {
    try {
      return options_.reader.validator(text);
    } catch (...) {
      if (!deferred_) deferred_ = std::current_exception();
      return false;
    }
  };
}

std::span<const Expectation> Stream::begin(std::int64_t frame, std::chrono::nanoseconds timestamp,
                                           FrameSize size) {
  frame_ = frame;
  timestamp_ = timestamp;
  clock_.advance(timestamp);
  tracker_.predict(clock_, size);

  bool following = false;
  bool busy = !order_.empty();
  expected_.clear();
  doubts_.clear();
  for (const Track& track : tracker_.tracks()) {
    const Motion& motion = track.motion;
    if (track.in_view) {
      const float step = length(motion.velocity()) * seconds(clock_.motion_step());
      following |= track.settled;
      busy |= track.settled ? step > kFastWidthsPerFrame * motion.outline().width
                            : motion.whole() || track.waited > 0;
    }
    if (const std::optional<Doubt> doubt = doubt_about(track)) doubts_.push_back(*doubt);
    // In the dark, the locator finds a label only now and then, but its bars can be traced from where they
    // were.
    const bool worth_a_look = motion.whole() || track.waited > 0 || track.hint == Hint::too_dark;
    if (worth_a_look && track.successor == 0 && size.contains(motion.outline().centre)) {
      expected_.push_back({motion.corners(), track.settled ? track.tally.raw() : std::string_view(),
                           track.waited, track.has_value()});
    }
  }
  search_ = !search_ || !following || busy || expected_.empty();
  return expected_;
}

StreamResult Stream::take(std::span<const Sighting> sightings, const Pixels* pixels) {
  const std::size_t first_event = events_.size();
  // A scanner that loses a label searches the frame unasked.
  const auto unread = [](const Sighting& sighting) { return sighting.raw.empty(); };
  tracker_.update(sightings, search_ || sightings.empty() || std::ranges::any_of(sightings, unread), pixels);
  report_gone();
  buffer_.expire(clock_.now(), events_);
  for (Track& track : tracker_.tracks()) {
    if (!track.in_view) continue;
    if (track.symbol) {
      report_movement(track);
    } else if (!track.settled) {
      report_unread(track);
    } else if (!track.refused) {
      report_settled(track);
    }
  }
  join_segments();
  stamp(first_event);
  return hand_over();
}

StreamResult Stream::finish() {
  const std::size_t first_event = events_.size();
  tracker_.finish();
  join_segments();
  report_gone();
  buffer_.give_up(EventKind::segment_left_over, events_);
  clock_ = {};
  stamp(first_event);
  return hand_over();
}

std::optional<Event> Stream::flush_append() {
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
  Event& event = events_.emplace_back(Event{track.symbol.value_or(Symbol{}), kind});
  event.label_id = track.id;
  event.corners = track.motion.last_corners();
  if (track.symbol) event.element_size = element_size_of(event.corners, track.tally.elements());
  return event;
}

void Stream::report_gone() {
  for (Track& track : tracker_.gone()) {
    if (track.symbol) {
      report(EventKind::lost, track);
    } else if (!track.settled && track.is_label()) {
      // Whatever passes through the frame is cut off at first and at last; that is not why it was unread.
      report_no_read(track, track.uncut_hint.value_or(track.hint));
    }
  }
  tracker_.gone().clear();
}

void Stream::report_settled(Track& track) {
  const std::string& raw = track.tally.raw();
  if (is_append_command(raw, options_)) {
    track.symbol = Symbol{.text = raw, .raw = raw};
  } else {
    track.symbol =
        options_.append ? interpret_segment(raw, guarded_.reader) : interpret(raw, guarded_.reader);
  }
  if (!track.symbol) {
    track.refused = true;
    track.no_read_reported = false;
    report_no_read(track, Hint::refused);
    return;
  }
  track.symbol->confidence = track.tally.confidence();
  track.symbol->corners = track.motion.corners();
  const Event& confirmed = report(EventKind::confirmed, track);
  if (track.symbol->control_function) {
    report(EventKind::control_function, track);
  } else if (options_.append) {
    order_.add(confirmed, track, clock_.now());
  } else {
    report(EventKind::message, track);
  }
}

void Stream::report_movement(Track& track) {
  const Corners& corners = track.motion.corners();
  Corners& reported = track.symbol->corners;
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
  if (track.hint == Hint::cut_off &&
      length(motion.velocity()) > kSlidingHeightsPerSecond * motion.outline().height) {
    track.unread_since = clock_.now();
  } else if (track.is_label() && clock_.now() - track.unread_since >= options_.no_read_after) {
    report_no_read(track, track.hint);
  }
}

void Stream::report_no_read(Track& track, Hint hint) {
  if (!std::exchange(track.no_read_reported, true))
    report(EventKind::no_read, track).hint = track.reason(hint);
}

void Stream::join_segments() {
  const std::span<const Event> labels = order_.release(tracker_, clock_.now());
  if (labels.empty()) return;
  for (Track& track : tracker_.tracks()) {
    if (track.overdue && !track.settled && track.impression.may_be_barcode())
      report_no_read(track, track.hint);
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
