#pragma once

#include <span>
#include <vector>

#include "ribbon/path.hpp"
#include "scan/line_kernels.hpp"

namespace scan39::detail {

/// One line across a ribbon, cut into dark and light elements. Which of them are bars is left open.
class Elements {
 public:
  void cut(const Path& path, float height);

  /// Of each column of the path.
  [[nodiscard]] const float* greys() const { return samples_.data() + kEdgeReach; }

  [[nodiscard]] int count() const { return count_; }
  /// The column at which an element begins; `count()` gives the end of the last.
  [[nodiscard]] float start(int element) const { return starts_[element]; }
  /// In columns, with room for a character and a vector beyond the last.
  [[nodiscard]] const float* widths() const { return widths_.data(); }

  /// The starts of `count` elements from `first` on, which is 1 or more, and the slopes there.
  [[nodiscard]] std::span<const float> starts(int first, int count) const {
    return std::span(starts_).subspan(first, count);
  }
  [[nodiscard]] std::span<const float> slopes(int first, int count) const {
    return std::span(strengths_).subspan(first - 1, count);
  }

  /// Of a line with two elements or more.
  [[nodiscard]] bool is_light(int element) const {
    return element > 0 ? strengths_[element - 1] > 0 : strengths_[0] < 0;
  }

 private:
  int keep_strong_edges(int found, int columns);

  std::vector<float> samples_;
  std::vector<float> places_;
  std::vector<float> strengths_;
  std::vector<float> block_strengths_;
  std::vector<float> starts_;
  std::vector<float> widths_;
  int count_ = 0;
};

}  // namespace scan39::detail
