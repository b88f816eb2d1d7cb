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

/// Whether its text goes by way of the append buffer.
bool is_joined(const Track& track, const StreamOptions& options) {
  return options.append && !is_other_raw(track.tally.raw());
}

Event event_of(EventKind kind, const Track& track) {
  Event event{track.report.symbol.value_or(Symbol{}), kind};
  event.label_id = track.id;
  event.corners = track.motion.last_corners();
  if (track.report.symbol) event.element_size = element_size_of(event.corners, track.tally.elements());
  return event;
}

Label label_of(const Track& track) {
  Label label{.id = track.id, .corners = track.motion.corners()};
  if (track.motion.measured()) label.velocity = track.motion.velocity();
  if (track.report.symbol) {
    label.state = LabelState::confirmed;
    label.text = track.report.symbol->text;
  } else if (track.is_refused()) {
    label.hint = Hint::refused;
  } else if (track.state == Track::State::pending) {
    label.state = LabelState::pending;
  } else {
    label.hint = track.reason(track.impression.hint());
  }
  return label;
}

}  // namespace

Stream::Stream(StreamOptions options, int camera, std::shared_ptr<Suppressor> suppressor)
    : options_(std::move(options)),
      guard_(options_),
      camera_(camera),
      suppressor_(std::move(suppressor)),
      tracker_(options_.confirm, options_.forget),
      picker_(options_.pick),
      order_(options_.append_wait),
      buffer_(guard_.options()) {}

bool Stream::begin(std::int64_t frame, std::chrono::nanoseconds timestamp, FrameSize size, bool wanted) {
  guard_.refuse_reentry();
  frame_ = frame;
  timestamp_ = timestamp;
  clock_.advance(timestamp);
  suppressor_->set_time(camera_, clock_.now());
  running_since_ = running_since_.value_or(clock_.now());
  spent_ |= options_.run_for.count() > 0 && clock_.now() - *running_since_ >= options_.run_for;
  if (!wanted || paused_ || spent_) return false;
  middle_ = {size.width / 2, size.height / 2};
  tracker_.predict(clock_, size);
  return true;
}

StreamResult Stream::take(std::span<const Sighting> sightings, const Pixels* pixels) {
  const std::size_t first_event = events_.size();
  ++looks_;
  if (pixels != nullptr) middle_ = pixels->middle();
  tracker_.update(sightings, pixels);
  report_gone();
  buffer_.expire(clock_.now(), events_);
  report_tracks();
  join_segments();
  stamp(first_event);
  guard_.throw_deferred();
  return hand_over(true);
}

StreamResult Stream::pass() {
  guard_.throw_deferred();
  return hand_over(false);
}

StreamResult Stream::finish() {
  end_labels(looks_ == 1 || options_.cycle.count() > 0);
  clock_ = {};
  suppressor_->forget(camera_);
  restart_limits();
  return pass();
}

StreamResult Stream::end_cycle() {
  end_labels(true);
  return hand_over(false);
}

/// Where the frames were too few to confirm anything, or to convince of a barcode, what all of them show will
/// do.
void Stream::end_labels(bool trusts_few_frames) {
  guard_.refuse_reentry();
  const std::size_t first_event = events_.size();
  if (trusts_few_frames && looks_ > 0) {
    tracker_.trust_unanimous(looks_);
    report_tracks();
  }
  tracker_.finish();
  join_segments();
  report_gone();
  buffer_.give_up(EventKind::segment_left_over, events_);
  looks_ = 0;
  stamp(first_event);
}

void Stream::restart_limits() {
  spent_ = false;
  running_since_.reset();
}

void Stream::pause() {
  guard_.refuse_reentry();
  paused_ = true;
}

void Stream::resume() {
  guard_.refuse_reentry();
  paused_ = false;
  restart_limits();
}

void Stream::reset() {
  guard_.refuse_reentry();
  const std::size_t first_event = events_.size();
  tracker_.finish();
  std::erase_if(tracker_.gone(), [](const Track& track) { return !track.report.symbol; });
  report_gone();
  buffer_.give_up(EventKind::segment_cleared, events_);
  for (const Event& label : order_.release(tracker_, clock_.now())) {
    if (!is_append_command(label.raw, options_))
      events_.emplace_back(label).kind = EventKind::segment_cleared;
  }
  looks_ = 0;
  stamp(first_event);
  suppressor_->forget(camera_);
  restart_limits();
}

void Stream::clear_append() {
  guard_.refuse_reentry();
  buffer_.clear();
}

std::optional<Event> Stream::flush_append() {
  guard_.refuse_reentry();
  const std::size_t first_event = events_.size();
  buffer_.flush(events_);
  stamp(first_event);
  guard_.throw_deferred();
  if (events_.size() == first_event) return {};
  Event event = std::move(events_.back());
  events_.pop_back();
  return event;
}

void Stream::report_tracks() {
  const bool picks_all = options_.pick == Pick::all;
  for (Track& track : tracker_.tracks()) {
    if (!track.in_view) continue;
    if (track.report.symbol) {
      report_movement(track);
    } else if (!track.is_confirmed()) {
      report_unread(track);
    } else if (!std::exchange(track.report.has_told_value, true)) {
      report_value(track);
    }
    if (picks_all) report_message(track);
  }
  if (Track* picked = picks_all ? nullptr : picker_.choose(tracker_.tracks(), middle_)) {
    picked->report.was_picked = true;
    report_message(*picked);
  }
}

Event& Stream::report(EventKind kind, const Track& track) {
  return events_.emplace_back(event_of(kind, track));
}

bool Stream::deserves_no_read(const Track& track) {
  if (track.is_confirmed() || track.report.has_told_no_read) return false;
  if (options_.pick != Pick::all && !track.report.was_picked) return false;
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
  const ReaderOptions& rules = guard_.options().reader;
  Refusal refusal;
  if (is_append_command(raw, options_)) {
    track.report.symbol = Symbol{.text = raw, .raw = raw};
  } else {
    track.report.symbol = is_joined(track, options_) ? interpret_segment(raw, rules, &refusal)
                                                     : interpret(raw, rules, &refusal);
  }
  if (!track.report.symbol) {
    Event& no_read = report(EventKind::no_read, track);
    no_read.hint = Hint::refused;
    no_read.text = std::move(refusal.text);
    no_read.rule = refusal.rule;
    track.report.has_told_no_read = true;
    return;
  }
  track.report.symbol->confidence = track.tally.confidence();
  track.report.symbol->corners = track.motion.corners();
  report(EventKind::confirmed, track);
}

void Stream::report_message(Track& track) {
  if (!track.report.symbol || track.state != Track::State::supported || spent_ ||
      std::exchange(track.report.has_told_message, true))
    return;
  if (track.report.symbol->control_function) {
    report(EventKind::control_function, track);
  } else if (is_joined(track, options_)) {
    order_.add(event_of(EventKind::confirmed, track), track, clock_.now());
  } else {
    report(EventKind::message, track);
    screen_messages(events_.size() - 1);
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
  const Hint reason = track.reason(hint);
  if (options_.reader.ignore_others && reason == Hint::other_symbology) return;
  if (!std::exchange(track.report.has_told_no_read, true)) report(EventKind::no_read, track).hint = reason;
}

void Stream::join_segments() {
  const std::span<const Event> labels = order_.release(tracker_, clock_.now());
  if (labels.empty()) return;
  for (Track* track : order_.overdue()) {
    if (track->impression.may_be_barcode()) report_no_read(*track, track->impression.hint());
  }
  const std::size_t first_event = events_.size();
  for (const Event& label : labels) buffer_.add(label, clock_.now(), events_);
  screen_messages(first_event);
}

void Stream::screen_messages(std::size_t first_event) {
  for (Event& event : std::span(events_).subspan(first_event)) {
    if (event.kind != EventKind::message) continue;
    // A label that waited for its turn was read in time, so only `once` holds it back.
    if ((spent_ && options_.once) || !suppressor_->admits(camera_, event.text, options_.suppress)) {
      event.kind = EventKind::suppressed;
    } else {
      spent_ |= options_.once;
    }
  }
}

void Stream::stamp(std::size_t first_event) {
  for (Event& event : std::span(events_).subspan(first_event)) {
    event.frame = frame_;
    event.timestamp = timestamp_;
    event.camera = camera_;
  }
}

StreamResult Stream::hand_over(bool with_labels) {
  StreamResult result{.frame = frame_, .timestamp = timestamp_, .paused = paused_ || spent_};
  result.events.assign(std::make_move_iterator(events_.begin()), std::make_move_iterator(events_.end()));
  events_.clear();
  if (!with_labels) return result;
  result.labels.reserve(std::ranges::count_if(tracker_.tracks(), is_shown));
  for (const Track& track : tracker_.tracks()) {
    if (is_shown(track)) result.labels.push_back(label_of(track));
  }
  return result;
}

}  // namespace scan39::detail
