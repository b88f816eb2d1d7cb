#pragma once

#include "check/exhibit.hpp"
#include "fit/leeway.hpp"

namespace scan39::detail {

/// What an explanation takes to lie in front of the bars.
enum class Cover {
  none,
  fold,  ///< Nothing, but the paper is folded there, so the character need not keep the pitch of the others.
  upright,  ///< The same stretch at every height.
  by_band,  ///< Another stretch, or none, in each band: a cover that slants or ends.
};

/// How unevenly a symbol is printed: by a font at a coarse resolution, say, or by a worn printhead.
struct Unevenness {
  /// The share of the misfit from a misplaced edge that still counts. At 1 the edges stay where they are
  /// drawn.
  float stiffness = 1;
  /// The usual misfit of the symbol's characters, once their edges have that freedom.
  float usual_misfit = 1;
};

/// From what is left of a few characters when their edges are free.
Unevenness measure_unevenness(const SymbolFit& fit, const Leeway& leeway, const Exhibits& exhibits);

/// Measures how well a pattern explains the exhibit of one character. Misfits are shares of the variance
/// of the fitted character, as SymbolFit has them.
class Explainer {
 public:
  Explainer(const SymbolFit& fit, const Leeway& leeway, const Exhibits& exhibits, int index,
            Unevenness unevenness);

  /// The misfit that is left once the pattern has moved and changed its light as far as the symbol's other
  /// characters make likely, with what that costs.
  [[nodiscard]] float misfit(const Placement& pattern, Cover cover) const;

  /// Roughly, and much faster: each pattern just as it is drawn at `place`.
  [[nodiscard]] Costs screen(const Placement& place, Cover cover) const;

  /// The part of every misfit without a cover that comes from the bands being unlike each other.
  [[nodiscard]] float disagreement() const { return excess_of(exhibit_.scatter) / variance_; }
  /// And the part that comes from the character's light being unlike that around it.
  [[nodiscard]] float odd_light() const;

 private:
  [[nodiscard]] float excess_of(float scatter) const;
  /// Writes what `drawn` leaves of the mean band. Returns the cost of the cover and of unlike bands.
  float leave(const Window& drawn, Cover cover, Window& left) const;
  template <int kUnknowns>
  [[nodiscard]] float misfit_with(const Placement& pattern, Cover cover) const;

  const SymbolFit& fit_;
  Unevenness unevenness_;
  int index_;
  const Exhibit& exhibit_;
  Painter painter_;
  float variance_;
  float usual_scatter_;
  Leeway::Prior prior_;
  /// For each squared change of paper or contrast.
  float light_weight_;
};

}  // namespace scan39::detail
