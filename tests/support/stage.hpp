#pragma once

#include <string>
#include <vector>

#include "scan39/names.hpp"
#include "scan39/stream.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {

inline scenes::Label label_at(const std::string& text, Point centre = {240, 150}, float narrow = 2) {
  return {.text = text, .pose = {centre, narrow}};
}

/// With something across all of its bars.
inline scenes::Label covered(scenes::Label label) {
  label.blemishes = {{scenes::Blemish::Kind::cover, {0.5F, 0.5F}, 24, 70}};
  return label;
}

inline scenes::Image frame_with(const std::vector<scenes::Label>& labels) {
  return scenes::render({480, 300, {}, labels});
}

/// As "7 count: A B", or "7 stopped: (covered)".
inline std::string describe(const CycleResult& cycle) {
  std::string words = std::to_string(cycle.token) + " " + std::string(to_string(cycle.end)) + ":";
  for (const Event& message : cycle.messages) words.append(" ").append(message.text);
  if (cycle.no_read) words.append(" (").append(to_string(cycle.no_read->hint)).append(")");
  return words;
}

/// Shows labels to a decoder at 25 frames a second, and keeps what it says.
struct Stage {
  explicit Stage(const StreamOptions& options) : decoder(options) {}

  void show(const std::vector<scenes::Label>& labels, int frames = 4) {
    const scenes::Image image = frame_with(labels);
    for (int i = 0; i < frames; ++i, time += std::chrono::milliseconds(40))
      keep(decoder.push(image.view(), time));
  }
  /// For longer than it takes to forget a label.
  void clear() { show({}, 15); }

  void keep(StreamResult result) {
    events.insert(events.end(), result.events.begin(), result.events.end());
    if (result.cycle) cycles.push_back(describe(*result.cycle));
    last = std::move(result);
  }

  [[nodiscard]] Texts texts(EventKind kind = EventKind::message) const {
    Texts found;
    for (const Event& event : events) {
      if (event.kind == kind) found.push_back(event.text);
    }
    return found;
  }

  StreamDecoder decoder;
  std::chrono::nanoseconds time{};
  std::vector<Event> events;
  Texts cycles;
  StreamResult last;
};

}  // namespace scan39::testing
