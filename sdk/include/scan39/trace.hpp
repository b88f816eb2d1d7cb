#pragma once

#include <array>
#include <chrono>
#include <vector>

#include "scan39/geometry.hpp"

namespace scan39 {

/// Time spent in each stage.
struct StageTimes {
  std::chrono::nanoseconds locate{};
  std::chrono::nanoseconds scan{};
  std::chrono::nanoseconds match{};
  std::chrono::nanoseconds track{};  ///< Streams only.
};

/// What the stages did with one frame.
struct Trace {
  StageTimes times{};
  /// With ReaderOptions::trace: where bars were suspected, and the two ends of each line that was scanned.
  std::vector<Corners> regions{};
  std::vector<std::array<Point, 2>> scanlines{};
};

}  // namespace scan39
