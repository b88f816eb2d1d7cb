#pragma once

#include <array>

#include "fit/model.hpp"
#include "fit/profile.hpp"

namespace scan39::detail {

/// How well a template fits at one place.
struct Fit {
  float centre;     ///< Of the character, in columns.
  float likeness;   ///< The squared correlation, or 0 for a negative one.
  float amplitude;  ///< Proportional to the contrast there.
  int index;        ///< Of the template.
};

/// The fits at places that are a sample apart.
struct Slide {
  static constexpr int kMaxPlaces = 64;
  std::array<Fit, kMaxPlaces> fits;
  int places;

  /// Whether no neighbouring place fits better.
  [[nodiscard]] bool is_peak(int place) const;
  /// The fit there, moved to the top of a parabola through its neighbours.
  [[nodiscard]] Fit peak(int place) const;
  [[nodiscard]] Fit best() const;
};

/// Templates that are slid along a profile to find characters, before their exact look is known.
class Bank {
 public:
  /// The appearances, with blur in narrow elements, from which a search starts.
  static constexpr int kGuesses = 8;
  static constexpr int kPlainGuess = 0;
  static const Appearance& guess(int index);

  /// All patterns between neighbours, indexed by value.
  static Bank characters(const Appearance& appearance);
  static const Bank& guessed_characters(int guess);

  /// The first or last character of a symbol with some of its quiet zone, for each guess. The index is
  /// twice the guess, plus one for the backwards pattern.
  static const Bank& openings();
  static const Bank& closings();
  static int end_value(int index) { return index % 2 == 0 ? kStartStop : kBackwards[kStartStop]; }

  /// The best template for a character of `width` at places from `first` to `last`, or a little beyond.
  [[nodiscard]] Slide slide(const Profile& ink, float width, float first, float last) const;

  /// The misfit (1 less the likeness) that bars of another kind reach by chance: less with more blur.
  [[nodiscard]] float chance_misfit() const { return chance_misfit_; }

 private:
  static constexpr int kMaxTemplates = 48;
  static Bank ends(float direction);
  void set(int index, const Window& drawn);

  int templates_ = 0;
  float chance_misfit_ = 0;
  /// The character's width and centre in a window, in samples.
  float width_ = 0;
  float centre_ = 0;
  std::array<float, std::size_t{kWindow} * kMaxTemplates> samples_{};
};

}  // namespace scan39::detail
