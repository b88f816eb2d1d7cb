#pragma once

#include <chrono>
#include <optional>
#include <utility>

namespace scan39::detail {

using Deadline = std::optional<std::chrono::steady_clock::time_point>;

inline bool has_passed(const Deadline& deadline) {
  return deadline && std::chrono::steady_clock::now() > *deadline;
}

class Stopwatch {
 public:
  /// The time since the last lap, or since the start.
  std::chrono::nanoseconds lap() {
    const auto now = std::chrono::steady_clock::now();
    return now - std::exchange(last_, now);
  }

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace scan39::detail
