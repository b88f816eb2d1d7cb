#pragma once

#include <array>

#include "fit/profile.hpp"
#include "fit/symbol_fit.hpp"

// The vectors of one character's least squares equations: what its window shows, the drawn character, and
// how that changes with each unknown.
namespace scan39::detail {

/// A character's width in its window. The margins hold the gaps and a part of the neighbours.
inline constexpr float kFittedSamples = 33;

/// Those before kContrast are leeway, which every rival pattern gets too. Those from kRatio to kFill are
/// shared by the whole symbol. kSeen is the profile.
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

/// One number of an appearance: how far it is nudged to take its derivative, the most that a step changes
/// it, and its range.
struct Parameter {
  float Appearance::*member;
  float nudge;
  float most_change;
  float least;
  float most;

  /// Blur changes by factors.
  [[nodiscard]] Appearance changed(Appearance appearance, float change) const {
    appearance.*member += member == &Appearance::blur ? appearance.blur * change : change;
    return appearance;
  }
};

/// In the order of their terms.
inline constexpr std::array<Parameter, kFill - kRatio> kParameters = {{
    {&Appearance::ratio, 0.05F, 0.4F, 1.25F, 4.8F},
    {&Appearance::growth, 0.05F, 0.3F, -0.85F, 0.85F},
    {&Appearance::blur, 0.05F, 0.3F, 0.3F, 20},
    {&Appearance::smear, 0.03F, 0.4F, 0, 0.92F},
    {&Appearance::tone, 0.1F, 0.4F, -1.1F, 0.7F},
    {&Appearance::head, 0.05F, 0.5F, 0, 0.9F},
    {&Appearance::tail, 0.05F, 0.5F, 0, 0.9F},
}};

/// How kSeen was scaled to have the drawn character's mean and variance.
struct Scaling {
  float offset = 0;
  float factor = 1;
  float variance = 1;  ///< Summed over the window.

  [[nodiscard]] float to_profile(float scaled) const { return (scaled - offset) / factor; }
};

/// For a character's window, between its neighbours.
Painter painter_for(const SymbolFit& fit, int index, const Appearance& appearance);

/// Fills the terms up to kContrast, and kSeen.
Scaling draw_own_terms(const Profile& ink, const SymbolFit& fit, int index, Terms& terms);

/// Fills the terms before kContrast from the character that is drawn there.
void derive_own_terms(std::span<Window> terms);

/// After draw_own_terms(), fills the rest.
void draw_shared_terms(const SymbolFit& fit, int index, Terms& terms);

}  // namespace scan39::detail
