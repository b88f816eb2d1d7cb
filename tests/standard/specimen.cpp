#include "standard/specimen.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace scan39 {
namespace {

/// Where each bar begins and ends.
std::vector<double> edges_of(const Specimen& specimen) {
  const std::vector<int> elements = make(specimen.raw, {.unit = Unit::px, .narrow = 1}).elements;
  std::vector<double> edges{0};
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const double nominal = elements[i] == 1 ? 1 : specimen.ratio;
    edges.push_back(edges.back() + (i % 10 == 9 ? specimen.gap : nominal) +
                    (i % 2 == 0 ? specimen.growth : -specimen.growth));
  }
  return edges;
}

/// The mean grey level of a short horizontal stretch.
double level_of(const Specimen& specimen, const std::vector<double>& edges, double from, double to,
                double y) {
  const auto covered = [&](double begin, double end) {
    return std::max(0.0, std::min(to, end) - std::max(from, begin)) / (to - from);
  };
  double level = specimen.paper;
  std::size_t bar = static_cast<std::size_t>(std::ranges::upper_bound(edges, from) - edges.begin()) / 2 * 2;
  for (; y >= 0 && y < kSpecimenHeight && bar < edges.size() && edges[bar] < to; bar += 2)
    level += (specimen.ink - specimen.paper) * covered(edges[bar], edges[bar + 1]);
  for (const auto& mark : specimen.marks) {
    if (y >= mark.y && y < mark.y + mark.height)
      level += (mark.level - level) * covered(mark.x, mark.x + mark.width);
  }
  return level;
}

}  // namespace

Shot shoot(const Specimen& specimen) {
  const std::vector<double> edges = edges_of(specimen);
  const double half = edges.back() / 2;
  const double cos = std::cos(specimen.degrees * std::numbers::pi / 180);
  const double sin = std::sin(specimen.degrees * std::numbers::pi / 180);
  const double length = 2 * (half + specimen.margin) * specimen.pixels * (1 + 2 * specimen.tilt);
  const double breadth = (kSpecimenHeight + 4) * specimen.pixels * (1 + 2 * specimen.tilt);
  Shot shot{{static_cast<int>(std::lround(std::abs(cos) * length + std::abs(sin) * breadth)),
             static_cast<int>(std::lround(std::abs(sin) * length + std::abs(cos) * breadth))},
            {.raw = specimen.raw}};
  const double centre_x = shot.bitmap.width / 2.0;
  const double centre_y = shot.bitmap.height / 2.0;

  const auto corner = [&](double x, double y) {
    const double scale = specimen.pixels / (1 + specimen.tilt * x / half);
    return Point{static_cast<float>(centre_x + scale * (x * cos - y * sin)),
                 static_cast<float>(centre_y + scale * (x * sin + y * cos))};
  };
  constexpr double kDown = kSpecimenHeight / 2;
  shot.symbol.corners = {corner(-half, -kDown), corner(half, -kDown), corner(half, kDown),
                         corner(-half, kDown)};

  for (int row = 0; row < shot.bitmap.height; ++row) {
    for (int column = 0; column < shot.bitmap.width; ++column) {
      const double x = ((column + 0.5 - centre_x) * cos + (row + 0.5 - centre_y) * sin) / specimen.pixels;
      const double y = ((row + 0.5 - centre_y) * cos - (column + 0.5 - centre_x) * sin) / specimen.pixels;
      const double depth = 1 / (1 - specimen.tilt * x / half);
      const double reach = depth * depth / specimen.pixels / 2;
      const double level =
          level_of(specimen, edges, half + x * depth - reach, half + x * depth + reach, kDown + y * depth);
      shot.bitmap.pixels.push_back(static_cast<std::uint8_t>(std::lround(level)));
    }
  }
  return shot;
}

}  // namespace scan39
