#pragma once

#include <array>
#include <vector>

#include "dice.hpp"
#include "score/survey.hpp"
#include "score/window.hpp"

// What is printed on a swatch, along one line. Places are in pixels, and X is the narrow element.
namespace scan39::training {

/// A stretch of ink. Its darkness is 0 for paper and 1 for the usual ink.
struct Mark {
  float start = 0;
  float end = 0;
  float darkness = 1;
};

/// A whole character, where a flawless printer would have put it.
struct Character {
  float start = 0;
  float end = 0;
  int value = 0;
  /// Before it and after it: whether the symbol ends with the least quiet zone, and with a clear one.
  std::array<bool, 2> ends{};
  std::array<bool, 2> clear{};
};

struct Inking {
  detail::Kind kind = detail::Kind::code39;
  float narrow = 1;
  /// Of the whole line, and where its bars begin and end.
  float length = 0;
  float first = 0;
  float last = 0;
  std::vector<Mark> bars;
  /// What lies beyond the quiet zones at every height: the ground, or the lines of a box.
  std::vector<Mark> surround;
  /// Where lettering stands beyond them.
  std::vector<Mark> lettering;
  /// Where a printhead's dots are weak or dead, and take so much of the darkness away.
  std::vector<Mark> weak_dots;
  /// Where something lies across the whole height.
  std::vector<Mark> covers;
  std::vector<Character> characters;
  detail::Print print;
  /// In X: the widest gap between characters, and how far edges stray.
  float widest_gap = 1;
  float unevenness = 0;
};

/// `on_pixels` draws as a program does, with edges that may be snapped to whole pixels. `strangers` is the
/// share of other symbologies and textures.
Inking draw_inking(Dice& dice, float narrow, bool on_pixels, float strangers);

/// Strokes that stand for lettering, or for the bars of a label nearby.
std::vector<Mark> draw_strokes(Dice& dice, float length, float stroke, bool as_bars);

}  // namespace scan39::training
