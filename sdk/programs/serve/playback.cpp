#include "serve/playback.hpp"

#include <algorithm>
#include <thread>

namespace scan39::program {

CaptureStatus Playback::read(Capture& capture, CapturedFrame& frame) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kLongestNap{50};
  if (!has_next_) {
    if (capture.read(next_) == CaptureStatus::frame) {
      ++frames_;
    } else if (frames_ == 1 && holds_picture_) {
      const std::chrono::duration<double> step(1 / capture.fps());
      next_.timestamp += std::chrono::round<std::chrono::nanoseconds>(step);
    } else {
      return CaptureStatus::ended;
    }
    has_next_ = true;
  }
  const Clock::time_point now = Clock::now();
  start_ = start_.value_or(now - next_.timestamp);
  const Clock::time_point due = *start_ + next_.timestamp;
  std::this_thread::sleep_until(std::min(due, now + kLongestNap));
  if (due > now + kLongestNap) return CaptureStatus::waiting;
  frame = next_;
  has_next_ = false;
  return CaptureStatus::frame;
}

}  // namespace scan39::program
