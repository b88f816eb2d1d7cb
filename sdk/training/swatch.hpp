#pragma once

#include <vector>

#include "inking.hpp"
#include "scenes/scene.hpp"

// A swatch is a small, nearly upright picture of one short label, with what is true of each character. It
// takes a fraction of a scene's time, and its print, blemishes, light and camera vary far more.
namespace scan39::training {

/// How the paper lies in the picture.
class Paper {
 public:
  /// `height` is that of the bars, in pixels.
  Paper(Dice& dice, const Inking& inking, float height, bool flat);

  /// How far the middle of the bars strays from the picture's middle row.
  [[nodiscard]] float stray() const { return stray_; }

  /// For each pixel of the row that is `down` from the middle one, its place along the inking.
  void places_along(float down, std::vector<float>& places) const;
  /// For each column, how far the middle of the bars is below the middle row.
  [[nodiscard]] const std::vector<float>& sag() const { return sag_; }

  /// From a column, and a distance below the middle row, to a place along the inking and below its middle.
  [[nodiscard]] Point place_of(float x, float down) const;

 private:
  /// How far the bars are moved at a column, and at a height from -1 to 1.
  [[nodiscard]] float shift_at(int column, float height) const;

  float half_height_;
  float stray_ = 0;
  std::vector<float> sag_;
  /// For each column, how far the bars lean, bow, and kink at a crease, in pixels at their lower end.
  std::vector<float> lean_;
  std::vector<float> bow_;
  std::vector<float> kink_;
  /// And how far a dent pushes them aside, around the crease.
  std::vector<float> dent_;
  /// The crease's height at each column, from -1 to 1.
  std::vector<float> crease_;
};

struct Swatch {
  Inking inking;
  Paper paper;
  float height = 0;
  bool light_bars = false;
  /// What the camera adds: a blur's sigma in X, and how much darker than halfway an even mix of ink and paper
  /// comes out.
  float blur = 0;
  float tone = 0;
  /// That blur in pixels, without the pixels' own.
  float sigma = 0;
  scenes::Image image{};
};

/// Names the cause where Code 39 is beyond most reading. X and the blur's sigma are in pixels.
detail::Kind code39_kind(float narrow, float sigma);

/// `strangers` is the share of other symbologies and textures.
Swatch draw_swatch(Dice& dice, float strangers);

}  // namespace scan39::training
