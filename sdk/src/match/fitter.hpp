#pragma once

#include <vector>

#include "match/least_squares.hpp"
#include "match/model.hpp"
#include "match/profile.hpp"
#include "support/effort.hpp"
#include "vote/evidence.hpp"

namespace scan39::detail {

/// Added to a misfit that others are measured against: the model leaves this much out even when a fit is
/// lucky.
inline constexpr float kModelMisfit = 0.004F;

/// The most misfit of a character that counts as seen.
inline constexpr float kMostMisfit = 0.3F;

/// A character of a fitted symbol.
struct FittedCharacter {
  Placement place;
  /// The profile there is about paper + contrast * the drawn character.
  float paper = 0;
  float contrast = 0;
  float lightest = 0;  ///< The least of the profile in its window.
  /// The squared error that each pattern leaves, at its own best contrast and within the leeway of the
  /// geometry, as a share of the profile's variance there.
  Costs misfits{};
  float misfit = 1;  ///< Of `place.value`.
  /// In samples of a window and in contrasts: how far the character is bent, and its light uneven.
  float bend = 0;
  float ramp = 0;
};

/// Fits a drawn symbol to a profile by least squares: one appearance for the whole, and a place and a
/// contrast for each character. Then it tries every other pattern in each character's place.
class Fitter {
 public:
  /// Blur is in columns. Values change where another pattern fits better.
  Effort fit(const Profile& ink, std::span<const Placement> chain, const Appearance& guess);

  [[nodiscard]] const Appearance& appearance() const { return appearance_; }
  [[nodiscard]] const std::vector<FittedCharacter>& characters() const { return characters_; }
  /// The median of the characters' misfits.
  [[nodiscard]] float usual_misfit() const { return usual_misfit_; }

  /// The median of how much worse the second pattern fits than the first, in its misfits. Bars of another
  /// kind fall between the patterns, and stay well below 1.
  [[nodiscard]] float usual_separation() const { return usual_separation_; }

 private:
  /// The vectors of one character's equations. Those before kContrast are leeway, which every rival gets too.
  enum Term {
    kPaper,
    kShift,
    kStretch,
    kBend,
    kRamp,
    kContrast,
    kRatio,
    kGrowth,
    kBlur,
    kSmear,
    kTone,
    kHead,
    kTail,
    kFill,
    kSeen,
    kTerms
  };
  using Terms = std::array<Window, kTerms>;

  /// How far a character is from what its neighbours suggest, by term up to kContrast.
  using Deviation = std::array<float, kContrast>;

  /// How a window was scaled to have the drawn character's mean and variance.
  struct Scaling {
    float offset = 0;
    float factor = 1;
    float variance = 1;
  };
  struct Local {
    NormalEquations<kTerms> equations;
    Scaling scaling;
    Deviation deviation{};
  };

  [[nodiscard]] Painter painter(int index, const Appearance& appearance) const;
  [[nodiscard]] Deviation deviation_of(int index) const;
  void measure_leeway();
  Scaling draw_local_terms(const Profile& ink, int index, Terms& terms) const;
  void draw_appearance_terms(int index, Terms& terms) const;
  void form_equations(const Profile& ink, int index, bool with_appearance);
  template <int kSize>
  void hold(NormalEquations<kSize>& equations, int index, float variance) const;
  void improve(const Profile& ink);
  void apply(int index, const std::array<float, kSeen>& change);
  bool compare(const Profile& ink, int index);
  void settle(const Profile& ink, int first_steps);
  bool compare_all(const Profile& ink);
  bool straighten();
  void challenge(const Profile& ink);
  void update_usual_misfit();
  void update_usual_separation();

  Appearance appearance_;
  std::vector<FittedCharacter> characters_;
  /// The fit that a challenge starts from.
  std::vector<FittedCharacter> incumbent_;
  std::vector<Local> locals_;
  std::vector<float> scratch_;
  /// The squared deviation that is usual in this symbol.
  Deviation leeway_{};
  /// A character's width over its pitch.
  float fill_ = 1;
  float usual_misfit_ = 1;
  float usual_separation_ = 0;
  int steps_ = 0;
  int comparisons_ = 0;
};

}  // namespace scan39::detail
