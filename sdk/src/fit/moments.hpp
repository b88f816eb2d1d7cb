#pragma once

#include <algorithm>
#include <array>

#include "fit/fit_kernels.hpp"

namespace scan39::detail {

/// The mean and variance of a window, which can slide.
class Moments {
 public:
  explicit Moments(const float* window) : level_(window[kWindow / 2]) {
    // Four sums side by side, which the compiler turns into a vector.
    std::array<float, 4> sums{};
    std::array<float, 4> squares{};
    for (int i = 0; i < kWindow; i += 4) {
      for (int lane = 0; lane < 4; ++lane) {
        sums[lane] += window[i + lane] - level_;
        squares[lane] += (window[i + lane] - level_) * (window[i + lane] - level_);
      }
    }
    sum_ = sums[0] + sums[1] + sums[2] + sums[3];
    square_ = squares[0] + squares[1] + squares[2] + squares[3];
  }

  void slide(float leaving, float entering) {
    sum_ += entering - leaving;
    square_ += (entering - leaving) * (entering + leaving - 2 * level_);
  }

  [[nodiscard]] float mean() const { return level_ + sum_ / kWindow; }
  /// Summed over the window, and never quite 0.
  [[nodiscard]] float variance() const { return std::max(1e-4F, square_ - sum_ * sum_ / kWindow); }

 private:
  /// The sums are taken about a value near the mean, so that floats keep their precision.
  float level_;
  float sum_;
  float square_;
};

}  // namespace scan39::detail
