#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "scan39/events.hpp"
#include "stream/clock.hpp"
#include "stream/tracker.hpp"

namespace scan39::detail {

/// Holds confirmed labels back until those before them have been read. Labels that are in view together are
/// taken from top to bottom and from left to right, as they stand when turned upright; others as they came.
class ReadingOrder {
 public:
  explicit ReadingOrder(Duration longest_wait) : longest_wait_(longest_wait) {}

  /// Takes the `confirmed` event of a track.
  void add(const Event& label, const Track& track, Duration now);
  /// The labels whose turn it is, valid until the next call.
  std::span<const Event> release(Tracker& tracker, Duration now);
  /// The unread neighbours that those no longer wait for, valid until the tracks change.
  [[nodiscard]] std::span<Track* const> overdue() const { return overdue_; }

 private:
  struct Waiting {
    Event label;
    Duration since{};
    Duration first_whole{};
    Duration last_seen{};
    Outline outline;
    /// Its track has ended, or it left before another came.
    bool departed = false;
    /// What would come before it is still outside the frame, and on its way in.
    bool entering = false;
  };

  void refresh(Tracker& tracker);
  static void sort_by_rows(std::span<Waiting> labels);

  Duration longest_wait_;
  std::vector<Waiting> waiting_;
  std::vector<Event> released_;
  std::vector<Track*> overdue_;
};

}  // namespace scan39::detail
