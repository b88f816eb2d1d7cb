#pragma once

#include <span>
#include <vector>

#include "fit/leeway.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// Fits a drawn symbol to a profile by least squares: one appearance for the whole, and a place and a
/// contrast for each character. Values change where another pattern fits better.
class Fitter {
 public:
  enum class Values { free, fixed };

  /// The guess has its blur in columns. With fixed values the characters get no misfits but their own.
  Effort run(const Profile& ink, std::span<const Placement> chain, Appearance guess, Values values);

  [[nodiscard]] const SymbolFit& fit() const { return fit_; }
  [[nodiscard]] const Leeway& leeway() const { return leeway_; }

 private:
  struct Local {
    NormalEquations<kTerms> equations;
    Scaling scaling;
  };
  static constexpr int kShared = kSeen - kRatio;
  using Change = std::array<float, kSeen>;

  void form_equations(const Profile& ink, int index, bool with_shared);
  Change change_appearance(NormalEquations<kShared + 1>& whole);
  void change_character(int index, Change change);
  void improve(const Profile& ink);
  bool choose_values(const Profile& ink);
  void settle(const Profile& ink, int first_steps);
  void challenge(const Profile& ink);
  void update_usual_misfit();
  void update_usual_separation();

  SymbolFit fit_;
  /// The other fit of a challenge.
  SymbolFit other_;
  Leeway leeway_;
  std::vector<Local> locals_;
  std::vector<float> scratch_;
  int steps_ = 0;
  int choices_ = 0;
};

}  // namespace scan39::detail
