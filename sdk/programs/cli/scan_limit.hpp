#pragma once

#include <atomic>
#include <chrono>
#include <vector>

#include "scan39/stream.hpp"

namespace scan39::program {

/// Keeps --once and --for across all of a command's sources, where a stream knows only its own frames.
class ScanLimit {
 public:
  explicit ScanLimit(const StreamOptions& options) : once_(options.once), run_for_(options.run_for) {}

  /// With --once, each message after the first becomes a suppressed one. Any thread may call it.
  [[nodiscard]] std::vector<Event> screen(std::vector<Event> events) {
    for (Event& event : events) {
      if (once_ && event.kind == EventKind::message && has_message_.exchange(true))
        event.kind = EventKind::suppressed;
    }
    return events;
  }
  [[nodiscard]] bool has_its_message() const { return has_message_; }

  /// The time of a live source goes on while it sends no frame.
  [[nodiscard]] bool is_over(std::chrono::steady_clock::time_point start) const {
    return has_message_ || (run_for_.count() > 0 && std::chrono::steady_clock::now() - start >= run_for_);
  }

 private:
  bool once_;
  std::chrono::milliseconds run_for_;
  std::atomic<bool> has_message_ = false;
};

}  // namespace scan39::program
