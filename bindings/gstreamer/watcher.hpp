#pragma once

#include <chrono>
#include <cstdint>
#include <map>

#include "scan39/stream.hpp"

namespace scan39::gstreamer {

/// A StreamDecoder that can repeat a message for every frame, as the zbar element does.
class Watcher {
 public:
  explicit Watcher(const StreamOptions& options) : decoder_(options) {}

  /// With `repeat`, a label's message comes again for each later frame that shows it.
  StreamResult push(const FrameView& frame, std::chrono::nanoseconds timestamp, bool repeat);
  /// Takes each other result of the decoder, and hands it back.
  StreamResult follow(StreamResult result);

  StreamDecoder& decoder() { return decoder_; }

 private:
  StreamDecoder decoder_;
  /// By the ids of the labels that are in view.
  std::map<std::int64_t, Event> messages_;
};

}  // namespace scan39::gstreamer
