#include "stream/append_buffer.hpp"

#include <algorithm>
#include <utility>

#include "symbology/interpret.hpp"

namespace scan39::detail {

void AppendBuffer::add(const Event& label, Duration now, std::vector<Event>& events) {
  if (is_append_command(label.raw, options_)) {
    if (label.raw == "+") {
      flush(events);
    } else {
      give_up(EventKind::segment_cleared, events);
    }
    return;
  }
  const bool continued = is_continued(label.raw);
  const bool alone = !continued && segments_.empty();
  segments_.push_back(static_cast<const Symbol&>(label));
  text_ += label.text;
  bytes_ += std::max<std::size_t>(label.text.size(), 1);
  last_label_id_ = label.label_id;
  last_added_ = now;

  if (overflowed_ || (!alone && std::cmp_greater(bytes_, options_.append_limit))) {
    give_up(EventKind::segment_overflowed, events);
    overflowed_ = continued;
  } else if (continued) {
    events.emplace_back(label).kind = EventKind::segment_buffered;
  } else {
    flush(events);
  }
}

void AppendBuffer::expire(Duration now, std::vector<Event>& events) {
  if (options_.append_timeout.count() > 0 && now - last_added_ >= options_.append_timeout) {
    give_up(EventKind::segment_expired, events);
  }
}

void AppendBuffer::flush(std::vector<Event>& events) {
  if (!segments_.empty()) {
    Event event = contents(EventKind::message);
    Refusal refusal;
    if (auto message = interpret_message(segments_, options_.reader, &refusal)) {
      static_cast<Symbol&>(event) = std::move(*message);
    } else {
      event.kind = EventKind::no_read;
      event.hint = Hint::refused;
      event.rule = refusal.rule;
    }
    events.push_back(std::move(event));
  }
  clear();
}

void AppendBuffer::give_up(EventKind kind, std::vector<Event>& events) {
  if (!segments_.empty()) events.push_back(contents(kind));
  clear();
}

void AppendBuffer::clear() {
  segments_.clear();
  text_.clear();
  bytes_ = 0;
  overflowed_ = false;
}

Event AppendBuffer::contents(EventKind kind) const {
  Event event{segments_.back(), kind};
  event.label_id = last_label_id_;
  event.text = text_;
  event.raw.clear();
  for (const Symbol& segment : segments_) {
    event.raw += segment.raw;
    event.confidence = std::min(event.confidence, segment.confidence);
  }
  return event;
}

}  // namespace scan39::detail
