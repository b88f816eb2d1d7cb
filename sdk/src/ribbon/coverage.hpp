#pragma once

#include <vector>

#include "ribbon/ribbon.hpp"

namespace scan39::detail {

/// A set of quadrilaterals in a frame that says quickly, however many there are, whether one holds a point.
class Coverage {
 public:
  void reset(int width, int height);
  void add(const Corners& corners);
  /// Its bars, without the quiet zones.
  void add(const Ribbon& ribbon);
  [[nodiscard]] bool contains(Point place) const;
  /// Only by a shape whose sides run as bars across `along` do. Bars of another slant are something else.
  [[nodiscard]] bool contains(Point place, Point along) const;
  /// The share of a ribbon's stations that is held in that way.
  [[nodiscard]] float share_of(const Ribbon& ribbon) const;

 private:
  template <class Test>
  [[nodiscard]] bool any_at(Point place, const Test& test) const;

  struct Entry {
    int shape;
    int next;
  };
  std::vector<Corners> shapes_;
  /// For each square of the frame, a list of the shapes that may reach into it.
  std::vector<int> first_entry_;
  std::vector<Entry> entries_;
  int columns_ = 0;
  int rows_ = 0;
};

}  // namespace scan39::detail
