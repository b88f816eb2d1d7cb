#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "scenes/scene.hpp"
#include "surface.hpp"

namespace scan39::scenes {

/// Linear light, row by row.
struct Canvas {
  int width = 0;
  int height = 0;
  std::vector<float> light;

  [[nodiscard]] float* row(int y) { return light.data() + std::ptrdiff_t{y} * width; }
  [[nodiscard]] const float* row(int y) const { return light.data() + std::ptrdiff_t{y} * width; }
};

/// What one pixel sees of a sheet: a box of this size around a spot.
struct Footprint {
  Spot centre;
  Spot size;
};

/// The share of a box of `size` around `centre` that lies from `low` to `high`.
inline double overlap(double centre, double size, double low, double high) {
  const double from = centre - size / 2;
  const double to = centre + size / 2;
  if (from >= low && to <= high) return 1;
  return std::max(0.0, std::min(to, high) - std::max(from, low)) / size;
}

/// Calls `shade(footprint, light)` for each pixel that sees `part` of a sheet. It returns the new light.
template <typename Shader>
void paint(Canvas& canvas, const Surface& surface, const Extent& part, const Shader& shade) {
  const Extent box = surface.bounds(part);
  const auto limit = [](double value, int most) {
    return static_cast<int>(std::clamp<double>(value, 0, most));
  };
  const int left = limit(box.left - 2, canvas.width);
  const int right = limit(box.right + 3, canvas.width);
  const int top = limit(box.top - 2, canvas.height);
  const int bottom = limit(box.bottom + 3, canvas.height);
  // The spots at the corners of a row's pixels.
  std::vector<Spot> above(right - left + 1);
  std::vector<Spot> below(above.size());
  for (int y = top; y <= bottom; ++y) {
    above.swap(below);
    for (int x = left; x <= right; ++x) below[x - left] = surface.to_sheet(x, y);
    for (int i = 0; y > top && i < right - left; ++i) {
      const Spot falling{below[i + 1].u - above[i].u, below[i + 1].v - above[i].v};
      const Spot rising{above[i + 1].u - below[i].u, above[i + 1].v - below[i].v};
      const Spot centre{above[i].u + falling.u / 2, above[i].v + falling.v / 2};
      const double reach =
          std::abs(falling.u) + std::abs(falling.v) + std::abs(rising.u) + std::abs(rising.v);
      if (centre.u + reach <= part.left || centre.u - reach >= part.right || centre.v + reach <= part.top ||
          centre.v - reach >= part.bottom || reach == 0) {
        continue;
      }
      // A square's shadow has the same variance in every direction, so a box stands in for it.
      const auto size = [](double a, double b) { return std::max(std::sqrt((a * a + b * b) / 2), 1e-6); };
      const Footprint seen{centre, {size(falling.u, rising.u), size(falling.v, rising.v)}};
      const double covered = overlap(centre.u, seen.size.u, part.left, part.right) *
                             overlap(centre.v, seen.size.v, part.top, part.bottom);
      float& light = canvas.row(y - 1)[left + i];
      if (covered > 0) light += static_cast<float>(covered) * (shade(seen, light) - light);
    }
  }
}

void draw_ground(Canvas& canvas, const Ground& ground);
void draw_label(Canvas& canvas, const Label& label);
/// `sigma` is a Gaussian's, in pixels.
void defocus(Canvas& canvas, float sigma);
Image photograph(Canvas canvas, const Camera& camera);

}  // namespace scan39::scenes
