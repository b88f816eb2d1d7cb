#pragma once

#include <cmath>
#include <vector>

#include "fit/costs.hpp"
#include "fit/model.hpp"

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
  float variance = 1;  ///< Of the drawn character, summed over its window.
  /// The squared error that each pattern leaves, at its own best contrast and within the leeway of the
  /// geometry, as a share of the profile's variance there.
  Costs misfits{};
  float misfit = 1;  ///< Of `place.value`.
  /// In samples of a window and in contrasts: how far the character is bent, and its light uneven.
  float bend = 0;
  float ramp = 0;
};

/// A drawn symbol of at least three characters, as it stands against a profile. Lengths are in columns.
struct SymbolFit {
  Appearance appearance;
  std::vector<FittedCharacter> characters;
  /// The median of the characters' misfits.
  float usual_misfit = 1;
  /// The median of how much worse the second pattern fits than the first, in its misfits. Bars of another
  /// kind fall between the patterns, and stay well below 1.
  float usual_separation = 0;

  [[nodiscard]] int count() const { return static_cast<int>(characters.size()); }
  /// The narrow element at a character.
  [[nodiscard]] float narrow(int index) const {
    return characters[index].place.width / appearance.character_width();
  }
  /// In narrow elements.
  [[nodiscard]] float blur(int index) const { return appearance.blur / narrow(index); }

  /// Whether narrow elements still show around a character, with less blur than `most_blur` narrow elements.
  [[nodiscard]] bool is_clear(int index, float most_blur) const {
    constexpr float kSwallowingGrowth = 0.55F;
    return blur(index) < most_blur && std::abs(appearance.growth) < kSwallowingGrowth;
  }

  /// From the first bar to the last.
  [[nodiscard]] float length_in_elements() const {
    float narrows = 0;
    for (int index = 0; index < count(); ++index) narrows += narrow(index);
    return (outer_edge(1) - outer_edge(-1)) * static_cast<float>(count()) / narrows;
  }

  /// The column where the first bar begins, for an `outward` of -1, or the last one ends, for 1.
  [[nodiscard]] float outer_edge(float outward) const {
    const int end = outward < 0 ? 0 : count() - 1;
    return characters[end].place.centre +
           outward * (characters[end].place.width + appearance.growth * narrow(end)) / 2;
  }
};

}  // namespace scan39::detail
