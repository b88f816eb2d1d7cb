#pragma once

#include <bit>

#include "locate/cell_map.hpp"

namespace scan39::detail {

/// Goes over a map in a straight line. Places and steps are given in cells.
class Walker {
 public:
  Walker(const CellMap& map, Point from, Point step)
      : stride_(map.cell(0, 1)),
        x_(fixed(from.x)),
        y_(fixed(from.y)),
        step_x_(fixed(step.x)),
        step_y_(fixed(step.y)) {}

  /// Returns the cell that it comes to.
  int step() {
    x_ += step_x_;
    y_ += step_y_;
    return (y_ >> kFractionBits) * stride_ + (x_ >> kFractionBits);
  }

 private:
  static constexpr int kFractionBits = 16;
  static int fixed(float cells) { return static_cast<int>(cells * (1 << kFractionBits)); }

  int stride_;
  int x_;
  int y_;
  int step_x_;
  int step_y_;
};

/// How many steps from a place in the map lead to the last cell of which `test` gives 1, over at most
/// `kHoles` others in a row. It takes `kStride` steps before it asks whether it has arrived, since that
/// branch cannot be foretold.
template <int kHoles, int kStride, class Test>
int reach_of(const CellMap& map, Point from, Point step, const Test& test) {
  Walker walker(map, from, step);
  // The lowest kHoles bits are of the steps before.
  unsigned passed = (1U << kHoles) - 1;
  for (int steps = -kHoles;; steps += kStride, passed >>= kStride) {
    for (int i = 0; i < kStride; ++i) passed |= test(walker.step()) << (kHoles + i);
    unsigned bridged = passed;
    for (int hole = 1; hole <= kHoles; ++hole) bridged |= passed >> hole;
    if (const int last = std::countr_one(bridged); last < kStride) return steps + last;
  }
}

/// The length in cells of such a walk to both sides. Moves `centre` to its middle.
template <int kHoles, int kStride, class Test>
float span_of(const CellMap& map, Point& centre, Point step, const Test& test) {
  const int forth = reach_of<kHoles, kStride>(map, centre, step, test);
  const int back = reach_of<kHoles, kStride>(map, centre, step * -1, test);
  centre = centre + step * (static_cast<float>(forth - back) / 2);
  return static_cast<float>(forth + back + 1);
}

}  // namespace scan39::detail
