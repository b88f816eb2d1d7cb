#pragma once

#include <span>
#include <vector>

#include "ribbon/path.hpp"

namespace scan39::detail {

/// A ribbon's grey levels, averaged over the middle of its height and cut into dark and light elements.
/// It keeps its memory from ribbon to ribbon.
class BarLine {
 public:
  /// A bar or a space. Places are columns of path().
  struct Element {
    float start = 0;
    float end = 0;
    /// The grey level where it is darkest, or lightest.
    float tone = 0;
    [[nodiscard]] float width() const { return end - start; }
  };

  void cut(const Pyramid& pyramid, const Ribbon& ribbon);

  /// Dark and light in turn. The first and the last end where the ribbon or the frame does.
  [[nodiscard]] std::span<const Element> elements() const { return elements_; }
  [[nodiscard]] const Path& path() const { return path_; }

 private:
  void average(int lines);
  void find_turns(float least_swing);
  [[nodiscard]] float edge_between(int turn, int next_turn) const;

  Path path_;
  Span visible_;
  std::vector<float> samples_;
  std::vector<float> grey_;
  /// The columns where the grey level turns from rising to falling, or back.
  std::vector<int> turns_;
  std::vector<Element> elements_;
};

}  // namespace scan39::detail
