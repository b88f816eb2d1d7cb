#pragma once

#include <array>
#include <vector>

#include "fit/least_squares.hpp"
#include "fit/terms.hpp"

namespace scan39::detail {

/// Independent errors in a window, by which a misfit becomes the variance that leeway is weighed against.
inline constexpr float kErrorsPerWindow = 10;

/// How far the characters of a symbol may stray from what their neighbours suggest: hardly at all on a flat
/// label, and far on a creased one. It is learnt from the fit itself.
class Leeway {
 public:
  void measure(const SymbolFit& fit);

  /// For a first step, when nothing has been learnt.
  void loosen();

  using ByTerm = std::array<float, kContrast>;
  /// What is expected of a character's own terms, and what each squared step away from that adds to its
  /// misfit: the more, the noisier the profile is. Shift and stretch are counted from its place, bend and
  /// ramp from none.
  struct Prior {
    ByTerm expected{};
    ByTerm weights{};
  };
  [[nodiscard]] Prior prior(const SymbolFit& fit, int index) const;

  /// Holds a character to its prior in its equations.
  template <int kSize>
  void hold(const SymbolFit& fit, int index, const Scaling& scaling,
            NormalEquations<kSize>& equations) const {
    const auto [expected, weights] = prior(fit, index);
    for (int term = kShift; term < kContrast; ++term)
      equations.expect(term, expected[term], weights[term] * scaling.variance);
  }

  /// Where its neighbours would have a character.
  [[nodiscard]] Placement expected_place(const SymbolFit& fit, int index) const;

  /// The place that its neighbours leave for a character, however a fold has squeezed it. An end keeps its
  /// width.
  [[nodiscard]] Placement place_between(const SymbolFit& fit, int index) const;

  /// Makes `flat` the fit with its characters where a flat label would have them. Returns the furthest
  /// that one moved, in narrow elements.
  float straighten(const SymbolFit& fit, SymbolFit& flat) const;

 private:
  [[nodiscard]] ByTerm deviation_of(const SymbolFit& fit, int index) const;

  std::vector<ByTerm> deviations_;
  /// The squared deviation that is usual in this symbol.
  ByTerm usual_{};
  /// A character's width over its pitch.
  float fill_ = 1;
  std::vector<float> scratch_;
};

}  // namespace scan39::detail
