#pragma once

#include <chrono>
#include <utility>

namespace scan39::detail {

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
