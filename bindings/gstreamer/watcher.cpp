#include "watcher.hpp"

#include <utility>

namespace scan39::gstreamer {

std::vector<Event> Watcher::push(const FrameView& frame, std::chrono::nanoseconds timestamp, bool repeat) {
  const bool may_be_still = !std::exchange(started_, true) && decoder_.options().confirm > 1;
  still_ = may_be_still ? read_as_still(frame, timestamp) : std::vector<Event>();

  const StreamResult result = decoder_.push(frame, timestamp);
  std::vector<Event> events = result.events;
  for (const Label& label : result.labels) {
    if (const auto earlier = messages_.find(label.id); repeat && earlier != messages_.end()) {
      events.emplace_back(earlier->second).corners = label.corners;
    }
  }
  for (const Event& event : result.events) {
    if (event.kind == EventKind::message) messages_[event.label_id] = event;
    if (event.kind == EventKind::lost) messages_.erase(event.label_id);
  }
  return events;
}

std::vector<Event> Watcher::finish() {
  std::vector<Event> events = decoder_.finish().events;
  started_ = false;
  messages_.clear();
  return still_.empty() ? events : std::exchange(still_, {});
}

std::vector<Event> Watcher::read_as_still(const FrameView& frame, std::chrono::nanoseconds timestamp) const {
  StreamOptions options = decoder_.options();
  options.confirm = 1;
  StreamDecoder decoder(options);
  std::vector<Event> events = decoder.push(frame, timestamp).events;
  const std::vector<Event> last = decoder.finish().events;
  events.insert(events.end(), last.begin(), last.end());
  return events;
}

}  // namespace scan39::gstreamer
