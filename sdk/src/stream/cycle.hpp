#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "scan39/events.hpp"
#include "scan39/stream.hpp"

namespace scan39::detail {

/// Throws Error unless the options read in cycles.
void require_cycles(const StreamOptions& options);

/// Gathers what the cameras find between a trigger and its answer.
class Cycle {
 public:
  Cycle(std::uint64_t token, int expected) : token_(token), expected_(expected) {}

  /// Takes a camera's next result. `looked` says that it comes from a look at a frame.
  void add(const StreamResult& result, int camera, bool looked);
  [[nodiscard]] bool is_complete() const;
  [[nodiscard]] CycleResult answer(CycleEnd end) const;

 private:
  struct Message : Event {
    /// The cycle's frames before its label came into view, or 0 if its camera's first frame showed it.
    std::int64_t arrival = 0;
  };
  /// Those of the labels that a camera's last frame showed, by their ids.
  using Arrivals = std::map<std::int64_t, std::int64_t>;

  void add_no_read(const Event& event);

  std::uint64_t token_;
  int expected_;
  std::int64_t frames_ = 0;
  /// By camera.
  std::map<int, Arrivals> arrivals_;
  std::vector<Message> messages_;
  std::optional<Event> no_read_;
};

}  // namespace scan39::detail
