#pragma once

#include <string>
#include <vector>

#include "scan39/stream.hpp"
#include "scenes/film.hpp"

namespace scan39::scenes {

/// The events of a whole film.
inline std::vector<Event> play(const Film& film, const StreamOptions& options = {}) {
  StreamDecoder decoder(options);
  std::vector<Event> events;
  for (int frame = 0; frame <= film.frames; ++frame) {
    const StreamResult result =
        frame < film.frames ? decoder.push(film.draw(frame).view(), frame * film.step) : decoder.finish();
    events.insert(events.end(), result.events.begin(), result.events.end());
  }
  return events;
}

inline std::vector<std::string> messages(const std::vector<Event>& events) {
  std::vector<std::string> texts;
  for (const Event& event : events) {
    if (event.kind == EventKind::message) texts.push_back(event.text);
  }
  return texts;
}

}  // namespace scan39::scenes
