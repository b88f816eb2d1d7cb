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

/// Whether every line between two lines along a symbol is like the one before it, `step` pixels away.
bool bars_go_on(const Luma& frame, const std::array<Point, 2>& from, const std::array<Point, 2>& to,
                float step) {
  constexpr int kSamples = 128;
  const int steps = static_cast<int>(length(to[0] - from[0]) / step) + 1;
  std::array<float, std::size_t{2} * kSamples> lines{};
  for (int line = 0; line <= steps; ++line) {
    const float share = static_cast<float>(line) / static_cast<float>(steps);
    const Point start = from[0] + (to[0] - from[0]) * share;
    const Point end = from[1] + (to[1] - from[1]) * share;
    const std::span samples(lines.data() + std::ptrdiff_t{line % 2} * kSamples, kSamples);
    sample_grid(frame, Grid{start, (end - start) * (1.0F / kSamples), {}, kSamples, 1}, samples.data());
    std::adjacent_difference(samples.begin(), samples.end(), samples.begin());
    samples[0] = 0;
    std::array<float, 4> products{};
    multiply_rows(Rows{lines.data(), 2}, Rows{lines.data(), 2}, kSamples, products.data());
    const auto [weaker, stronger] = std::minmax(products[0], products[3]);
    if (line > 0 && (products[1] <= kLeastCorrelation * std::sqrt(weaker * stronger) ||
                     weaker < kDeepestShadow * stronger))
      return false;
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
  if (std::max(first.aside, last.aside) > kEndTolerance * character) return false;

  if (kept.raw == later.verdict.raw) {
    const auto centres = [](const Station& a, const Station& b) { return std::array{a.centre, b.centre}; };
    const auto other = same_way ? centres(later.verdict.first, later.verdict.last)
                                : centres(later.verdict.last, later.verdict.first);
    if (gap > kWidestScratch * character &&
        !bars_go_on(frame, centres(kept.first, kept.last), other, kWidestScratch * character))
      return false;
    grow(kept.first, first);
    grow(kept.last, last);
  } else {
    if (gap > -std::min(length(kept.first.down), length(later.verdict.first.down))) return false;
    kept.clear();
  }
  later.superseded = true;
  return true;
}

}  // namespace scan39::detail
