#pragma once

#include <optional>
#include <vector>

#include "dice.hpp"
#include "scenes/scene.hpp"
#include "score/survey.hpp"
#include "support/outline.hpp"

namespace scan39::training {

/// A whole picture, for the stages that must tell barcodes from all else.
struct Tableau {
  struct Label {
    detail::Kind kind = detail::Kind::texture;
    detail::Outline bars;
    /// What lies on this and beside the bars is not known.
    detail::Outline paper;
  };

  /// The topmost label at a place, or null on scenery.
  [[nodiscard]] const Label* label_at(Point place) const;
  /// Nothing where it is not known.
  [[nodiscard]] std::optional<detail::Kind> kind_at(Point place) const;

  scenes::Image image;
  std::vector<Label> labels{};
};

/// A swatch as it is, swatches on scenery, or a label of the benchmarks' families. `scenery` is the share of
/// the second.
Tableau draw_tableau(Dice& dice, float scenery);

}  // namespace scan39::training
