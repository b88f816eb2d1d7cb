#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "change/reference.hpp"

namespace scan39::detail {

/// Finds how far the whole scene has moved from a reference, by a few segments that have texture.
class ShiftFinder {
 public:
  struct Fit {
    Shift shift;
    /// How far the scene typically lies beside that shift, in pixels: 0 for a camera that stands still.
    float misfit = 0;
  };

  /// No shift and no misfit when nothing fits. `noise` is what noise alone makes a segment differ by.
  Fit find(const Luma& picture, const Reference& reference, int noise);

 private:
  struct Probe {
    int x = 0;
    int y = 0;
    /// The sum of its slopes, beyond noise.
    int slope = 0;
  };

  void choose_probes(const Luma& picture, const Reference& reference, int noise);
  Shift best_near(const Luma& picture, const Reference& reference, int reach, int noise);
  std::optional<float> misfit_at(const Luma& picture, const Reference& reference, Shift shift, int noise);

  /// The last that was found. A camera mostly goes on as it went.
  Shift expected_;
  std::vector<Probe> probes_;
  std::vector<std::uint16_t> sums_;
  std::vector<int> costs_;
  std::vector<float> misfits_;
  std::vector<std::uint8_t> scratch_;
};

/// The sums of the slopes of `count` segments in a row from (x, y).
void sum_slopes(const Reference& reference, int x, int y, int count, std::uint16_t* sums);

}  // namespace scan39::detail
