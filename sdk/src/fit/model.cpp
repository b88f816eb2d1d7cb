#include "fit/model.hpp"

#include <algorithm>
#include <cmath>

namespace scan39::detail {
namespace {

/// Two bars of a neighbour can reach into the margin.
constexpr int kNeighbourEdges = 4;

/// Each edge lies after 0 to 3 wide elements; all patterns share these steps.
constexpr int kWideCounts = 4;
constexpr auto kChoices = [] {
  std::array<EdgeChoice, kPatternCount> choices{};
  for (int value = 0; value < kPatternCount; ++value) {
    int wides = 0;
    for (int edge = 0; edge < kEdges; ++edge) {
      choices[value][edge] = static_cast<std::uint8_t>(edge * kWideCounts + wides);
      if (edge < kElements && is_wide(value, edge)) ++wides;
    }
  }
  return choices;
}();

constexpr EdgeChoice kInOrder = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};

}  // namespace

Painter::Painter(const Appearance& appearance, Viewport viewport, const Placement* before,
                 const Placement* after)
    : appearance_(appearance), viewport_(viewport) {
  const float blur = appearance.blur / viewport.step;
  // A box of length L has a variance of L^2 / 12. A very short one would lose the precision of floats.
  const float smear = std::max(appearance.smear, 0.004F);
  spread_ = {3 * blur * std::sqrt(1 - smear), blur * std::sqrt(12 * smear)};
  if (before != nullptr) add_neighbour(*before, kEdges - kNeighbourEdges);
  if (after != nullptr) add_neighbour(*after, 0);
}

float Painter::edge_at(const Placement& character, int edge, int wides) const {
  const float narrows = static_cast<float>(edge) + static_cast<float>(wides) * (appearance_.ratio - 1) +
                        (edge % 2 == 0 ? -0.5F : 0.5F) * appearance_.growth -
                        (edge == 0 ? appearance_.head : 0) + (edge == kElements ? appearance_.tail : 0);
  const float share = narrows / appearance_.character_width();
  const float folded = share + 4 * character.fold * share * (1 - share);
  return (character.centre - viewport_.start + character.width * (folded - 0.5F)) / viewport_.step;
}

std::array<float, kEdges> Painter::edges_of(const Placement& character) const {
  std::array<float, kEdges> edges{};
  for (int edge = 0; edge < kEdges; ++edge)
    edges[edge] = edge_at(character, edge, kChoices[character.value][edge] % kWideCounts);
  return edges;
}

void Painter::add_neighbour(const Placement& neighbour, int first_edge) {
  const float reach = spread_.radius + spread_.smear / 2;
  for (int edge = first_edge; edge < first_edge + kNeighbourEdges; edge += 2) {
    const auto place = [&](int at) {
      return edge_at(neighbour, at, kChoices[neighbour.value][at] % kWideCounts);
    };
    const std::array bar = {place(edge), place(edge + 1)};
    if (bar[1] + reach < 0 || bar[0] - reach > kWindow - 1) continue;
    std::array<Window, 2> steps;
    draw_steps(bar.data(), 2, spread_, steps.data());
    for (int i = 0; i < kWindow; ++i) ground_[i] += steps[0][i] - steps[1][i];
  }
}

void Painter::draw(const Placement& character, Window& drawn) const {
  std::array<Window, kEdges> steps;
  draw_steps(edges_of(character).data(), kEdges, spread_, steps.data());
  draw_characters(steps.data(), &kInOrder, 1, ground_, appearance_.tone, &drawn);
}

void Painter::draw_slopes(const Placement& character, std::span<Window, kEdges> slopes) const {
  std::array<Window, kEdges> steps;
  draw_steps(edges_of(character).data(), kEdges, spread_, steps.data());
  for (int edge = 0; edge < kEdges; ++edge) {
    slopes[edge].front() = slopes[edge].back() = 0;
    for (int i = 1; i + 1 < kWindow; ++i) slopes[edge][i] = (steps[edge][i + 1] - steps[edge][i - 1]) / 2;
  }
}

void Painter::draw_all(const Placement& character, std::span<Window, kPatternCount> drawn) const {
  constexpr int kSteps = kEdges * kWideCounts;
  std::array<float, kSteps> edges{};
  for (int i = 0; i < kSteps; ++i) edges[i] = edge_at(character, i / kWideCounts, i % kWideCounts);
  std::array<Window, kSteps> steps;
  draw_steps(edges.data(), kSteps, spread_, steps.data());
  draw_characters(steps.data(), kChoices.data(), kPatternCount, ground_, appearance_.tone, drawn.data());
}

float Painter::narrow_bar_peak(const Placement& character) const {
  const float half = (edge_at(character, 1, 0) - edge_at(character, 0, 0)) / 2;
  const std::array edges = {-half, half};
  std::array<Window, 2> steps;
  draw_steps(edges.data(), 2, spread_, steps.data());
  const float ink = steps[0][0] - steps[1][0];
  return ink + appearance_.tone * ink * (1 - ink);
}

}  // namespace scan39::detail
