#include "watcher.hpp"

#include <vector>

namespace scan39::gstreamer {

StreamResult Watcher::push(const FrameView& frame, std::chrono::nanoseconds timestamp, bool repeat) {
  StreamResult result = decoder_.push(frame, timestamp);
  std::vector<Event> repeats;
  for (const Label& label : result.labels) {
    if (const auto earlier = messages_.find(label.id); repeat && earlier != messages_.end()) {
      repeats.emplace_back(earlier->second).corners = label.corners;
    }
  }
  result = follow(std::move(result));
  result.events.insert(result.events.end(), repeats.begin(), repeats.end());
  return result;
}

StreamResult Watcher::follow(StreamResult result) {
  for (const Event& event : result.events) {
    if (event.kind == EventKind::message) messages_[event.label_id] = event;
    if (event.kind == EventKind::lost) messages_.erase(event.label_id);
  }
  return result;
}

}  // namespace scan39::gstreamer
