#pragma once

#include <array>
#include <span>

#include "reader/pixels.hpp"
#include "support/outline.hpp"

namespace scan39::detail {

/// The edges of a label's bars and paper, in cells far wider than a bar. They stay much the same when motion
/// or a hunting lens wipes the bars out and when the light changes, so the label can be followed by them
/// while it cannot be read. They do not tell one label from another.
class Appearance {
 public:
  /// Takes a label that the frame shows from end to end.
  void remember(const Pixels& pixels, const Outline& label);

  struct Match {
    Outline place;
    /// From 0 to 1. A ground that is full of boxes and lettering reaches 0.5 about once in a hundred.
    float score = 0;
  };

  /// What looks most like the label, within about its width of `expected` and on none of the outlines that
  /// are `taken`.
  [[nodiscard]] Match find(const Pixels& pixels, const Outline& expected,
                           std::span<const Outline> taken) const;

  /// Whether a reflection, or light that the exposure has not yet followed, has washed out much of a place.
  /// The label may then be there without showing. A white wall behind it is not that.
  [[nodiscard]] bool is_washed_out(const Pixels& pixels, const Outline& place) const;

  static constexpr int kColumns = 16;
  static constexpr int kMostRows = 12;

 private:
  [[nodiscard]] Match match(const Pixels& pixels, const Outline& expected,
                            std::span<const Outline> taken) const;

  /// Row after row: the slopes along the label and across it.
  std::array<std::array<float, std::size_t{kColumns} * kMostRows>, 2> cells_{};
  /// 0 until there is something to find.
  int rows_ = 0;
  /// A cell's height over its width.
  float aspect_ = 1;
  /// The sum of the squared slopes.
  float energy_ = 1;
  /// The grey level from which a cell is washed out, and how bright the frame was.
  float glare_ = 0;
  float brightness_ = 0;
};

}  // namespace scan39::detail
