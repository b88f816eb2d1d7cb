#pragma once

#include <array>
#include <cstdint>

#include "support/kernel.hpp"

namespace scan39::detail {

/// Samples to either side that find_edges() reads.
inline constexpr int kEdgeReach = 8;
/// Where it looks for the light nearby: far enough to leave a wide bar.
inline constexpr std::array<int, 3> kLightOffsets = {2, 5, kEdgeReach};
/// Grey levels added to that light, so that noise in the dark makes no strong edge.
inline constexpr float kDarkness = 24;

namespace plain {

/// Finds where the slope of `samples` peaks at `least` grey levels or more, to a fraction of a sample.
/// A strength is the slope, with its sign, over the light nearby, so a shadow leaves it the same.
/// Returns their number. All arrays have room for `count` and a vector; `samples` has kEdgeReach more at both
/// ends.
int find_edges(const float* samples, int count, float least, float* places, float* strengths);

/// Takes each of `count` elements as the first bar of a character, and writes which of the nine are wide, as
/// kPatterns has it. Bars and spaces are judged apart, since ink spread and blur move them apart.
/// `widths` has eight more elements, and both arrays room for a vector.
void classify_widths(const float* widths, int count, std::int32_t* patterns);

}  // namespace plain

extern const Kernel<decltype(plain::find_edges)> find_edges;
extern const Kernel<decltype(plain::classify_widths)> classify_widths;

}  // namespace scan39::detail
