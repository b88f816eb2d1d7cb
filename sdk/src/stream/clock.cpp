#include "stream/clock.hpp"

#include <algorithm>
#include <cstdint>

namespace scan39::detail {
namespace {

/// A longer jump counts as this, so that the sum keeps its precision.
constexpr Duration kLongestStep = std::chrono::hours(24);
/// Up to this, a long step may be dropped frames, and labels have moved on meanwhile.
constexpr Duration kLongestGap = std::chrono::milliseconds(500);
/// Nor is a step a jump, or a burst, when it is within this factor of the usual one.
constexpr double kStepSpread = 4;
/// Shorter steps would make velocities of noise.
constexpr Duration kShortestStep = std::chrono::microseconds(100);
/// Frames that come quicker than this were held up in a buffer, unless they are more than one holds.
constexpr Duration kBurstStep = std::chrono::milliseconds(2);
constexpr int kLongestBurst = 100;
/// The share that each step has in the usual one.
constexpr double kStepGain = 0.25;

}  // namespace

void StreamClock::advance(std::chrono::nanoseconds timestamp) {
  const auto last = last_;
  last_ = timestamp;
  if (!last) return;
  motion_step_ = usual_step_;
  if (timestamp <= *last) {
    now_ += usual_step_;
    return;
  }
  const auto ticks =
      static_cast<std::uint64_t>(timestamp.count()) - static_cast<std::uint64_t>(last->count());
  const Duration step = std::min(Duration(static_cast<double>(ticks)), kLongestStep);
  now_ += step;
  burst_frames_ = step < kBurstStep ? std::min(burst_frames_, kLongestBurst) + 1 : 0;
  if (burst_frames_ > 0 && burst_frames_ <= kLongestBurst) return;

  const Duration longest = std::max(kLongestGap, usual_step_ * kStepSpread);
  const Duration bounded = std::clamp(step, kShortestStep, longest);
  if (!usual_step_measured_ && step <= longest) usual_step_ = bounded;
  usual_step_measured_ = true;
  if (step <= longest && bounded >= usual_step_ / kStepSpread) motion_step_ = bounded;
  usual_step_ += (bounded - usual_step_) * kStepGain;
}

}  // namespace scan39::detail
