#pragma once

#include <array>

#include "score/strip.hpp"
#include "symbology/alphabet.hpp"

// The learned scorer of one character. It takes two looks at a window: a glance at the profile, which finds
// where the character lies and how it is printed, and a close look at every height, which says what it is.
// All odds are natural logarithms. docs/scorer.md says how it is trained.
namespace scan39::detail {

/// From a character's first edge to its last, in the columns of a strip.
struct Place {
  float start = 0;
  float end = 0;

  [[nodiscard]] float width() const { return end - start; }
};

/// How print and camera make characters look. Lengths are in narrow elements.
struct Print {
  float ratio = 2.5F;
  float growth = 0;      ///< Added to each bar.
  float blur = 0;        ///< A standard deviation.
  float unevenness = 0;  ///< How far edges stray.
  float tone = 0;        ///< How much darker than halfway an even mix of ink and paper comes out.

  /// A character's width.
  [[nodiscard]] float character_width() const { return 6 + 3 * ratio; }
};

/// What any stretch of bars may be. The last two are Code 39 too.
enum class Kind { texture, other_symbology, code39, too_small, blurred };
inline constexpr int kKinds = 5;
/// The width, in Rhythm::spacing, of a glance that is to tell the Kind.
inline constexpr float kSurveyWidth = 11;

/// Of the profile in a window, in grey levels.
struct Exposure {
  float mean = 0;
  float deviation = 1;
};

struct Glance {
  /// Of the nearest character, if its edges are within about an eighth of its width from the window's.
  Place place;
  int value = 0;
  /// Of that value over the next best, and over there being no character.
  float lead = 0;
  float presence = 0;
  /// That the symbol ends before the character, and after it.
  std::array<float, 2> ends{};
  /// Of the start/stop character over everything else, in the strip's direction and against it.
  std::array<float, 2> delimits{};
  Print print;
  Exposure exposure;
  std::array<float, kKinds> kinds{};

  /// Whether it is hardly in doubt which character this is.
  [[nodiscard]] bool is_plain() const { return presence >= 2.5F && lead >= 2.5F; }
};

/// What is usual among the characters of one symbol.
struct Context {
  Print print;
  Exposure exposure;
  float gap = 0;   ///< In widths of a character.
  float lead = 0;  ///< Of the glances.
};

struct Score {
  /// The odds of `value` over the best other character, and over there being none in this place.
  struct Leads {
    float rival = 0;
    float nothing = 0;
  };

  int value = 0;
  /// Where the others are taken to lie open, and where something lies across them and makes them look so.
  Leads over_open;
  Leads over_covered;
  /// That something lies across the whole height.
  float cover = 0;
  /// Before the character and after it: that the symbol ends with the least quiet zone, and with a clear one.
  std::array<float, 2> ends{};
  std::array<float, 2> clear{};
};

/// The bars as they are looked at: a strip, and which of its colours is the ink.
struct Bars {
  Strip& strip;
  bool light = false;
};

Glance glance_at(const Bars& bars, Place place);
Score score(const Bars& bars, Place place, const Context& context);

}  // namespace scan39::detail
