#pragma once

#include <array>
#include <cstdint>

#include "support/kernel.hpp"
#include "symbology/alphabet.hpp"

namespace scan39::detail {

/// Samples in which one character and a margin are compared: about two and a half for a narrow element.
inline constexpr int kWindow = 40;
inline constexpr float kWindowMiddle = (kWindow - 1) / 2.0F;
using Window = std::array<float, kWindow>;

/// A character's bars begin and end at these many edges.
inline constexpr int kEdges = kElements + 1;
/// Which of the drawn steps are a character's edges.
using EdgeChoice = std::array<std::uint8_t, kEdges>;

/// A bell, then a box, in samples. Between them they stand for defocus, smear and the pixels' own size.
struct Spread {
  float radius = 1;  ///< Of the bell: three standard deviations.
  float smear = 1;   ///< The length of the box; more than 0.
};

/// The bell is 35/32 (1 - z^2)^3. Integrated twice it is z / 2 plus this polynomial in z^2, for |z| < 1.
inline constexpr std::array<float, 5> kBellIntegral = {35.0F / 256, 35.0F / 64, -35.0F / 128, 7.0F / 64,
                                                       -5.0F / 256};

struct BestMatch {
  float product = 0;
  int index = 0;
};

namespace plain {

/// `count` values interpolated at start + i * step. Beyond its `size` (2 or more), `source` keeps its end
/// values.
void resample(const float* source, int size, float start, float step, int count, float* values);

/// For each edge, a window that rises from 0 to 1 there as a blurred edge does.
void draw_steps(const float* edges, int count, Spread spread, Window* steps);

/// For each choice, `ground` plus its rising and falling steps is the share of ink, and the window drawn
/// is ink + tone * ink * (1 - ink): the camera's response is not linear.
void draw_characters(const Window* steps, const EdgeChoice* choices, int count, const Window& ground,
                     float tone, Window* drawn);

/// For each of `windows` starts in `samples`, the template with the greatest dot product. `bank` holds
/// the first sample of each of `templates` (16, 32, 48 or 64), then the second, and so on.
void find_best_matches(const float* samples, int windows, const float* bank, int templates,
                       BestMatch* matches);

}  // namespace plain

extern const Kernel<decltype(plain::resample)> resample;
extern const Kernel<decltype(plain::draw_steps)> draw_steps;
extern const Kernel<decltype(plain::draw_characters)> draw_characters;
extern const Kernel<decltype(plain::find_best_matches)> find_best_matches;

}  // namespace scan39::detail
