#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <vector>

#include "scan39/stream.hpp"

namespace scan39::gstreamer {

/// A StreamDecoder with the two habits of the zbar element: it reads a still picture, which no second frame
/// confirms, and it can repeat a message for every frame.
class Watcher {
 public:
  explicit Watcher(const StreamOptions& options) : decoder_(options) {}

  /// With `repeat`, a label's message comes again for each later frame that shows it.
  std::vector<Event> push(const FrameView& frame, std::chrono::nanoseconds timestamp, bool repeat);
  std::vector<Event> finish();

  StreamDecoder& decoder() { return decoder_; }

 private:
  [[nodiscard]] std::vector<Event> read_as_still(const FrameView& frame,
                                                 std::chrono::nanoseconds timestamp) const;

  StreamDecoder decoder_;
  bool started_ = false;
  /// What the stream gives if its first frame stays its only one.
  std::vector<Event> still_;
  /// By the ids of the labels that are in view.
  std::map<std::int64_t, Event> messages_;
};

}  // namespace scan39::gstreamer
