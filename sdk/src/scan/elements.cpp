#include "scan/elements.hpp"

#include <algorithm>
#include <cmath>

#include "symbology/alphabet.hpp"

namespace scan39::detail {
namespace {

/// In grey levels over two samples.
constexpr float kLeastSlope = 2;
/// An edge needs this share of the strongest within a block or two: about ten narrow elements.
constexpr float kEdgeShare = 0.2F;
constexpr int kBlockColumns = 20;

}  // namespace

/// Drops weak edges, and of neighbours that slope the same way the weaker. Returns how many are left.
int Elements::keep_strong_edges(int found, int columns) {
  block_strengths_.assign(columns / kBlockColumns + 3, 0);
  float* const blocks = block_strengths_.data() + 1;
  const auto block_of = [&](int edge) { return static_cast<int>(places_[edge] * (1.0F / kBlockColumns)); };
  for (int edge = 0; edge < found; ++edge) {
    blocks[block_of(edge)] = std::max(blocks[block_of(edge)], std::abs(strengths_[edge]));
  }
  int kept = 0;
  for (int edge = 0; edge < found; ++edge) {
    const float* block = blocks + block_of(edge);
    const float strength = strengths_[edge];
    if (std::abs(strength) < kEdgeShare * std::max({block[-1], block[0], block[1]})) continue;
    if (kept > 0 && strength * strengths_[kept - 1] > 0) {
      if (std::abs(strength) <= std::abs(strengths_[kept - 1])) continue;
      --kept;
    }
    places_[kept] = places_[edge];
    strengths_[kept++] = strength;
  }
  return kept;
}

void Elements::cut(const Path& path, float height) {
  count_ = 0;
  float* samples = room_for(samples_, path.columns() + 2 * kEdgeReach) + kEdgeReach;
  path.sample(height, samples);
  const Span span = path.visible(height);
  if (span.size() < 2) return;
  std::fill_n(samples + span.first - kEdgeReach, kEdgeReach, samples[span.first]);
  std::fill_n(samples + span.end, kEdgeReach, samples[span.end - 1]);

  const int found = find_edges(samples + span.first, span.size(), kLeastSlope, room_for(places_, span.size()),
                               room_for(strengths_, span.size()));
  count_ = keep_strong_edges(found, span.size()) + 1;
  float* starts = room_for(starts_, count_ + 1);
  starts[0] = static_cast<float>(span.first) - 0.5F;
  for (int i = 1; i < count_; ++i) starts[i] = static_cast<float>(span.first) + places_[i - 1];
  starts[count_] = static_cast<float>(span.end) - 0.5F;
  float* widths = room_for(widths_, count_ + kElements);
  for (int i = 0; i < count_; ++i) widths[i] = starts[i + 1] - starts[i];
}

}  // namespace scan39::detail
