#pragma once

#include <chrono>
#include <string>
#include <utility>
#include <vector>

#include "stream/lookout.hpp"
#include "stream/sightings.hpp"
#include "stream/stream.hpp"

namespace scan39::testing {

using Texts = std::vector<std::string>;
using Sightings = std::vector<detail::Sighting>;

/// Those of a stream that looks at all of every frame.
inline std::vector<detail::Expectation> expectations_of(detail::Stream& stream) {
  std::vector<detail::Expectation> expected;
  for (const detail::Track& track : stream.tracks()) {
    if (const auto expectation = detail::expectation_of(track)) expected.push_back(*expectation);
  }
  return expected;
}

/// Feeds a stream at 25 frames a second, and keeps its events.
struct Rig {
  static constexpr std::chrono::milliseconds kStep{40};

  explicit Rig(StreamOptions options = {}) : stream(std::move(options)) {}

  /// Shows the same for some frames.
  void show(const Sightings& sightings, int frames = 1) {
    for (int i = 0; i < frames; ++i) {
      stream.begin(frame++, time, size);
      expected.clear();
      for (const auto& expectation : expectations_of(stream)) {
        expected.push_back({expectation.corners, std::string(expectation.raw), expectation.waited});
      }
      for (detail::Track& track : stream.tracks()) track.watch.change = change;
      time += kStep;
      keep(stream.take(sightings));
    }
  }
  void pause(int frames = 20) { show({}, frames); }
  /// Shows one label after another, each for three frames and with a pause after it.
  void present(const Texts& raws) {
    for (const std::string& raw : raws) {
      show({read(raw)}, 3);
      pause();
    }
  }
  void finish() { keep(stream.finish()); }

  [[nodiscard]] std::vector<Event> of(EventKind kind) const {
    std::vector<Event> found;
    for (const Event& event : events) {
      if (event.kind == kind) found.push_back(event);
    }
    return found;
  }
  [[nodiscard]] Texts texts(EventKind kind = EventKind::message) const {
    Texts found;
    for (const Event& event : of(kind)) found.push_back(event.text);
    return found;
  }

  struct Expected {
    Corners corners;
    std::string raw;
    int waited;
  };

  detail::Stream stream;
  detail::FrameSize size{960, 540};
  /// What the pixels of every label are said to do.
  detail::Fingerprint::Change change = detail::Fingerprint::Change::whole;
  std::int64_t frame = 0;
  std::chrono::nanoseconds time{};
  std::vector<Event> events;
  /// Of the last frame.
  std::vector<Label> labels;
  std::vector<Expected> expected;

 private:
  void keep(StreamResult result) {
    events.insert(events.end(), result.events.begin(), result.events.end());
    labels = std::move(result.labels);
  }
};

}  // namespace scan39::testing
