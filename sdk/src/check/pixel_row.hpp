#pragma once

#include <array>
#include <span>
#include <vector>

#include "image/luma.hpp"
#include "ribbon/ribbon.hpp"

namespace scan39::detail {

/// The bars of a ribbon that a program has drawn in whole pixels of two grey levels.
class PixelRow {
 public:
  /// False unless the ribbon runs along the rows or columns of the frame, and shows the same two levels in
  /// the same pixels at every height.
  bool cut(const Luma& frame, const Ribbon& ribbon);

  /// From the first bar to the last, in pixels along the ribbon. Empty when bars and spaces do not come to
  /// whole characters.
  [[nodiscard]] std::span<const float> edges() const { return edges_; }
  [[nodiscard]] bool light_bars() const { return light_bars_; }
  /// The mean width of a bar or space, in pixels.
  [[nodiscard]] float spacing() const { return spacing_; }

  /// The place in the frame, given in pixels along the ribbon.
  [[nodiscard]] Point place_of(float along) const { return origin_ + step_ * along; }
  /// The pixels of paper before the edges and after them. It is endless where it reaches the end of the row.
  [[nodiscard]] std::array<float, 2> paper() const { return paper_; }

 private:
  bool sample(const Luma& frame, Point offset, std::vector<int>& greys) const;
  [[nodiscard]] bool is_crisp(int from, int to);
  void find_edges(int from, int to);

  Point origin_;
  Point step_;
  int length_ = 0;
  int threshold_ = 0;
  float spacing_ = 0;
  std::array<float, 2> paper_{};
  bool light_bars_ = false;
  std::vector<int> greys_;
  std::vector<int> other_greys_;
  std::vector<float> edges_;
};

}  // namespace scan39::detail
