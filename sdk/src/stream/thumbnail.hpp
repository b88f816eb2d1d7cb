#pragma once

#include <array>
#include <optional>

#include "reader/pixels.hpp"
#include "support/outline.hpp"

namespace scan39::detail {

/// A label and its paper in a few cells, each far wider than a bar. It stays much the same when motion or a
/// hunting lens wipes the bars out, so the label can be followed by it while nothing is located.
class Thumbnail {
 public:
  /// Takes a label that the frame shows from end to end. If its light has become uneven, an earlier picture
  /// of the same size stays.
  void remember(const Pixels& pixels, const Outline& label);

  /// If not, it shows a reflection or the bands of a lamp more than the label, and a find may follow those.
  [[nodiscard]] bool is_evenly_lit() const { return evenly_lit_; }

  struct Find {
    Point centre;
    /// Whether it is as bright as the label was. If not, the light has changed, or it is a lamp's reflection.
    bool same_light = false;
    /// Whether it is like enough to show that the label is there. Less may be the label in a streak of
    /// motion, or just the ground that lay around it.
    bool sure = false;
    /// Whether it would be sure if it were at the expected place.
    bool alike = false;
  };

  /// What looks most like the label, near the centre of `expected`. Nothing when nothing does.
  std::optional<Find> find(const Pixels& pixels, const Outline& expected);

  static constexpr int kColumns = 16;
  static constexpr int kMostRows = 12;
  using Cells = std::array<float, std::size_t{kColumns} * kMostRows>;

 private:
  /// Row after row, less their mean.
  Cells cells_{};
  /// 0 until there is something to find.
  int rows_ = 0;
  /// A cell's size in pixels, along the label and across it.
  Point cell_;
  /// The mean and the standard deviation of the cells, in grey levels.
  float mean_ = 0;
  float contrast_ = 0;
  bool evenly_lit_ = false;
  /// The score that the next find needs to be sure.
  float sure_score_ = 1;
};

}  // namespace scan39::detail
