#pragma once

#include <algorithm>
#include <thread>

#include "capture/source.hpp"

namespace scan39::detail {

/// Spreads frames that arrive some seconds at a time as the camera took them. In bursts, most would find the
/// decoder busy, and each pause would look as if all labels had left.
class Playout {
 public:
  /// Waits until the frame that the stream puts at `seconds` is due, and returns its time on the Clock.
  Clock::time_point await(double seconds, const Progress& progress) {
    using namespace std::chrono_literals;
    // A little fast, so that no delay builds up behind a camera whose clock runs ahead.
    constexpr double kPace = 1.002;
    // A longer step is a break in the stream's clock.
    constexpr double kLongestStepSeconds = 5;
    const double stated = seconds - last_seconds_;
    const auto step = std::chrono::duration_cast<Clock::duration>(
        std::chrono::duration<double>(stated > 0 && stated < kLongestStepSeconds ? stated / kPace : 0));
    const bool is_first = due_ == Clock::time_point();
    due_ = std::max(is_first ? due_ : due_ + step, Clock::now() - 100ms);
    while (Clock::now() < due_ && !progress.abandoned)
      std::this_thread::sleep_until(std::min(due_, Clock::now() + 20ms));
    // A late segment is no gap in what the camera saw, so its delay is made up a little at a time.
    time_ = is_first ? due_ : std::min(due_, time_ + step + 50ms);
    last_seconds_ = seconds;
    return time_;
  }

 private:
  double last_seconds_ = 0;
  Clock::time_point due_;
  Clock::time_point time_;
};

}  // namespace scan39::detail
