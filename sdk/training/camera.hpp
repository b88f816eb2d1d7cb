#pragma once

#include <algorithm>
#include <vector>

#include "dice.hpp"
#include "scenes/scene.hpp"

namespace scan39::training {

inline float ramp(float value) { return std::min(1.0F, std::max(0.0F, value)); }

/// Of a value that is not negative. Unlike std::lround(), this becomes vector instructions.
inline int rounded(float value) {
  return static_cast<int>(value + 0.5F);  // NOLINT(bugprone-incorrect-roundings)
}

/// Linear light from 0 to about 1, row by row.
struct Light {
  int width = 0;
  int height = 0;
  std::vector<float> values;

  [[nodiscard]] float* row(int y) { return values.data() + std::ptrdiff_t{y} * width; }
};

/// What happens to the light between a swatch and the pixels. Lengths are in pixels.
struct Camera {
  float blur = 0;  ///< A Gaussian's sigma.
  /// What is added towards one end of a tilted label, which is out of focus.
  float far_blur = 0;
  /// That of a program which scales or smooths the finished picture.
  float later_blur = 0;
  float gain = 1;
  float gamma = 1;
  /// How far a phone's tone curve bends the greys towards black and white, from 0 to 1.
  float punch = 0;
  /// In grey levels, and the blur that demosaicing or scaling gives it.
  float noise = 0;
  float noise_blur = 0;
  float sharpening = 0;
  float sharpening_radius = 1;
  /// Detail of fewer grey levels than this is taken for noise, and removed.
  float coring = 0;
  /// The step of JPEG's coarsest coefficients, in grey levels, or 0.
  float compression = 0;
  /// Where given, the grey level that parts black from white.
  float threshold = 0;
};

/// Draws all but the blur, for a label whose paper has that reflectance.
Camera draw_camera(Dice& dice, float ink, float paper);

/// The grey level of some light, before noise and sharpening.
float grey_of(const Camera& camera, float light);

/// Normal numbers of deviation 1, as many as a row of any swatch has.
const float* draw_noise(Dice& dice);

/// Shadows, flicker, reflections and the dots of a depth camera. `narrow` is X.
void illuminate(Dice& dice, float narrow, Light& light);

scenes::Image photograph(Dice& dice, const Camera& camera, Light& light);

}  // namespace scan39::training
