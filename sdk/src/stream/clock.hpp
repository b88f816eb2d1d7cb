#pragma once

#include <chrono>
#include <optional>

namespace scan39::detail {

/// Whole nanoseconds for months, and no overflow whatever a source's timestamps do.
using Duration = std::chrono::duration<double, std::nano>;

inline float seconds(Duration duration) { return std::chrono::duration<float>(duration).count(); }

/// Turns a source's timestamps into time that only runs forwards.
class StreamClock {
 public:
  void advance(std::chrono::nanoseconds timestamp);

  /// Since the first frame. Time-outs run on this; a jump forwards counts in full.
  [[nodiscard]] Duration now() const { return now_; }
  /// From the frame before, for predicting motion: a jump, or a burst of frames, counts as a usual step.
  [[nodiscard]] Duration motion_step() const { return motion_step_; }

 private:
  std::optional<std::chrono::nanoseconds> last_;
  Duration now_{};
  Duration usual_step_ = Duration(std::chrono::seconds(1)) / 30;
  Duration motion_step_ = usual_step_;
  bool usual_step_measured_ = false;
  int burst_frames_ = 0;
};

}  // namespace scan39::detail
