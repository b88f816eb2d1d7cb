#include "reader/duplicates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "image/sample_kernels.hpp"
#include "support/product_kernels.hpp"

namespace scan39::detail {
namespace {

/// Parts of one label have their ends in line to within this many characters.
constexpr float kEndTolerance = 0.5F;
/// Wavy bars, as a shaken rolling shutter gives, put them this far out of line.
constexpr float kWavyEndTolerance = 2;
/// They lean by up to this many pixels for each one of their height.
constexpr float kSteepestWave = 0.3F;
/// A scratch or a fold can part a label by this many characters' widths. Equal labels are further apart.
constexpr float kWidestScratch = 0.3F;

/// The slopes of lines through the same bars have this correlation. A shadow may leave one of them only this
/// share of the other's energy.
constexpr float kLeastCorrelation = 0.45F;
constexpr float kDeepestShadow = 0.03F;

/// The heights of `other`'s top and bottom, in pixels below the centre of `station`.
struct Overlap {
  float top;
  float bottom;
  float aside;
};

Overlap overlap_of(const Station& station, const Station& other) {
  const Point down = unit(station.down);
  const float middle = dot(other.centre - station.centre, down);
  return {middle - length(other.down), middle + length(other.down),
          std::abs(cross(down, other.centre - station.centre))};
}

using Line = std::array<Point, 2>;

/// Whether two lines along a symbol cross the same bars. Bars may be wavy, so each piece of the second line
/// may slide by up to two times `slide` pixels.
bool cross_same_bars(const Luma& frame, const Line& one, const Line& other, float slide) {
  constexpr int kPieces = 4;
  constexpr int kSamples = 32;
  constexpr int kSlides = 5;
  constexpr int kRows = 1 + kSlides;
  const Point one_step = (one[1] - one[0]) * (1.0F / (kPieces * kSamples));
  const Point other_step = (other[1] - other[0]) * (1.0F / (kPieces * kSamples));
  const Point shift = unit(other_step) * slide;
  float shared = 0;
  std::array<float, 2> energies{};
  for (int piece = 0; piece < kPieces; ++piece) {
    const auto before = static_cast<float>(piece * kSamples);
    std::array<float, std::size_t{kRows} * kSamples> slopes{};
    sample_grid(frame, Grid{one[0] + one_step * before, one_step, {}, kSamples, 1}, slopes.data());
    sample_grid(frame, Grid{other[0] + other_step * before - shift * 2, other_step, shift, kSamples, kSlides},
                slopes.data() + kSamples);
    std::adjacent_difference(slopes.begin(), slopes.end(), slopes.begin());
    for (std::size_t row = 0; row < kRows; ++row) slopes[row * kSamples] = 0;
    std::array<float, std::size_t{kRows} * kRows> products{};
    multiply_rows(Rows{slopes.data(), kRows}, Rows{slopes.data(), kRows}, kSamples, products.data());
    const auto best = std::max_element(products.begin() + 1, products.begin() + kRows) - products.begin();
    shared += products[best];
    energies[0] += products[0];
    energies[1] += products[best * kRows + best];
  }
  const auto [weaker, stronger] = std::minmax(energies[0], energies[1]);
  return shared > kLeastCorrelation * std::sqrt(weaker * stronger) && weaker >= kDeepestShadow * stronger;
}

/// Whether every line between two lines along a symbol is like the one before it, `step` pixels away.
bool bars_go_on(const Luma& frame, const Line& from, const Line& to, float step) {
  const int steps = static_cast<int>(length(to[0] - from[0]) / step) + 1;
  const auto line_at = [&](int index) {
    const float share = static_cast<float>(index) / static_cast<float>(steps);
    return Line{from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share};
  };
  for (int index = 0; index < steps; ++index) {
    if (!cross_same_bars(frame, line_at(index), line_at(index + 1), kSteepestWave / 2 * step)) return false;
  }
  return true;
}

void grow(Station& station, const Overlap& other) {
  const float top = std::min(other.top, -length(station.down));
  const float bottom = std::max(other.bottom, length(station.down));
  const Point down = unit(station.down);
  station = {station.centre + down * ((top + bottom) / 2), down * ((bottom - top) / 2)};
}

}  // namespace

bool reconcile(const Luma& frame, Candidate& earlier, Candidate& later) {
  Verdict& kept = earlier.verdict;
  const Point axis = kept.last.centre - kept.first.centre;

  const bool same_way = dot(axis, later.verdict.last.centre - later.verdict.first.centre) > 0;
  const Overlap first = overlap_of(kept.first, same_way ? later.verdict.first : later.verdict.last);
  const Overlap last = overlap_of(kept.last, same_way ? later.verdict.last : later.verdict.first);
  const float character = length(axis) / static_cast<float>(kept.evidence.size() + 2);
  const auto distance = [](const Station& station, const Overlap& other) {
    return std::max(other.top, -other.bottom) - length(station.down);
  };
  const float gap = (distance(kept.first, first) + distance(kept.last, last)) / 2;
  const float nearest = std::min(distance(kept.first, first), distance(kept.last, last));
  const float aside = std::max(first.aside, last.aside);
  const bool same_value = kept.raw == later.verdict.raw;
  // Two labels cannot share any of their height.
  const bool shares_bars = same_value && aside <= kWavyEndTolerance * character && nearest < 0;
  if (!shares_bars && aside > kEndTolerance * character) return false;

  if (same_value) {
    const auto centres = [](const Station& a, const Station& b) { return std::array{a.centre, b.centre}; };
    const auto other = same_way ? centres(later.verdict.first, later.verdict.last)
                                : centres(later.verdict.last, later.verdict.first);
    if (!shares_bars && gap > kWidestScratch * character &&
        !bars_go_on(frame, centres(kept.first, kept.last), other, kWidestScratch * character))
      return false;
    grow(kept.first, first);
    grow(kept.last, last);
  } else {
    // A ribbon that strays from one label of a stack to the next shares only one end with the first.
    if (nearest > -std::min(length(kept.first.down), length(later.verdict.first.down))) return false;
    kept.clear();
    kept.cause = Hint::conflicting;
  }
  later.superseded = true;
  return true;
}

}  // namespace scan39::detail
