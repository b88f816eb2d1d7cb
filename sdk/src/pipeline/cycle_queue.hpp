#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <optional>

#include "scan39/stream.hpp"
#include "stream/cycle.hpp"

namespace scan39::detail {

/// The read cycles of a pipeline that have no answer yet, numbered from 0. Only the newest can be open. The
/// others wait for each camera to decode its frames of them and to end its labels.
class CycleQueue {
 public:
  using Clock = std::chrono::steady_clock;

  CycleQueue(const StreamOptions& options, int cameras);

  /// Closes the open one. Throws Error, and changes nothing, when too many wait.
  void open(std::uint64_t token);
  /// These return whether that closed one.
  bool close(CycleEnd end);
  bool close_if_overdue();

  /// Of the open one.
  [[nodiscard]] std::optional<std::int64_t> open_number() const;
  [[nodiscard]] std::optional<Clock::time_point> deadline() const;
  /// Whether that cycle has been opened and closed.
  [[nodiscard]] bool has_closed(std::int64_t number) const;

  /// Takes the result of a frame, and returns whether that closed the cycle.
  bool add(std::int64_t number, const StreamResult& result, int camera, bool looked);
  /// Takes a camera's last result, and returns the answer once it has those of all.
  std::optional<CycleResult> conclude(std::int64_t number, const StreamResult& result, int camera);

 private:
  struct Entry {
    Cycle cycle;
    int cameras_left = 0;
    std::optional<CycleEnd> end{};
  };

  [[nodiscard]] std::int64_t next_number() const { return first_number_ + std::ssize(entries_); }

  std::chrono::milliseconds limit_;
  int expected_;
  int cameras_;
  std::deque<Entry> entries_;
  std::int64_t first_number_ = 0;
  Clock::time_point deadline_;
};

}  // namespace scan39::detail
