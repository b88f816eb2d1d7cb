#pragma once

#include <algorithm>
#include <vector>

#include "fit/fit_kernels.hpp"
#include "ribbon/path.hpp"

namespace scan39::detail {

/// Columns of a profile for each Rhythm::spacing.
inline constexpr float kProfileColumnsPerElement = 6;

/// Grey levels along a ribbon, one for each column of its path.
struct Profile {
  std::vector<float> values;
  /// The columns inside the frame.
  Span visible;

  [[nodiscard]] int size() const { return static_cast<int>(values.size()); }

  /// Whether the ribbon crosses the frame from edge to edge.
  [[nodiscard]] bool spans_frame() const { return visible.first > 0 && visible.end < size(); }

  /// `samples` has room for a last whole vector.
  void sample(float start, float step, int count, float* samples) const {
    resample(values.data(), size(), start, step, count, samples);
  }

  /// Becomes `grey`, perhaps from its other end, with values that rise with the ink.
  void orient(const Profile& grey, bool mirrored, bool light_bars);
};

}  // namespace scan39::detail
