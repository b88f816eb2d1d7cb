#pragma once

#include <array>
#include <vector>

#include "match/least_squares.hpp"
#include "match/terms.hpp"

namespace scan39::detail {

/// How far the characters of a symbol may stray from what their neighbours suggest: hardly at all on a flat
/// label, and far on a creased one. It is learnt from the fit itself.
class Leeway {
 public:
  void measure(const SymbolFit& fit);

  /// For a first step, when nothing has been learnt.
  void loosen();

  /// Holds a character in its equations, the more firmly the noisier the profile is.
  template <int kSize>
  void hold(const SymbolFit& fit, int index, const Scaling& scaling,
            NormalEquations<kSize>& equations) const {
    const ByTerm weights = weights_for(fit, index);
    for (int term = kShift; term < kContrast; ++term) {
      // Shift and stretch are counted from the character's place, bend and ramp from none.
      equations.expect(term, term <= kStretch ? -deviations_[index][term] : 0,
                       weights[term] * scaling.variance);
    }
  }

  /// Makes `flat` the fit with its characters where a flat label would have them. Returns the furthest
  /// that one moved, in narrow elements.
  float straighten(const SymbolFit& fit, SymbolFit& flat) const;

 private:
  using ByTerm = std::array<float, kContrast>;
  [[nodiscard]] ByTerm deviation_of(const SymbolFit& fit, int index) const;
  [[nodiscard]] ByTerm weights_for(const SymbolFit& fit, int index) const;

  std::vector<ByTerm> deviations_;
  /// The squared deviation that is usual in this symbol.
  ByTerm usual_{};
  /// A character's width over its pitch.
  float fill_ = 1;
  std::vector<float> scratch_;
};

}  // namespace scan39::detail
