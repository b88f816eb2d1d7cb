#include "ribbon/lane.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "ribbon/patch_kernels.hpp"

namespace scan39::detail {
namespace {

/// Columns are taken in pairs, and slopes are tried at this many steps to each side of level.
constexpr int kPairs = kPatchColumns / 2;
constexpr int kSteps = 10;
/// A slope counts if the changes gather this many times as much along it as along the rows.
constexpr float kClearGain = 1.3F;
/// A row is in a lane if it changes less than this share of the way from the calmest to the most restless.
constexpr float kCalmShare = 0.3F;
constexpr int kLeastRows = 4;

using Column = std::array<float, kMostPatchRows>;
/// With as much room before and after it, for the shifts.
using Padded = std::array<float, std::size_t{3} * kMostPatchRows>;
using Changes = std::array<Padded, kPairs>;

Column sum_along(const Changes& changes, float slope) {
  Column sums{};
  for (int pair = 0; pair < kPairs; ++pair) {
    const float shift = slope * static_cast<float>(2 * pair + 1 - kPairs);
    const float* column = changes[pair].data() + kMostPatchRows + std::lrint(shift);
#pragma GCC unroll 36
    for (int row = 0; row < kMostPatchRows; ++row) sums[row] += column[row];
  }
  return sums;
}

float gathering(const Changes& changes, float slope) {
  const Column sums = sum_along(changes, slope);
  std::array<float, 4> squares{};
  for (int row = 0; row < kMostPatchRows; row += 4) {
    for (int lane = 0; lane < 4; ++lane) squares[lane] += sums[row + lane] * sums[row + lane];
  }
  return squares[0] + squares[1] + squares[2] + squares[3];
}

}  // namespace

std::optional<Lane> find_lane(const float* patch, int rows, float steepest) {
  // From each row to the next, less the column's mean.
  Changes changes{};
  for (std::ptrdiff_t pair = 0; pair < kPairs; ++pair) {
    const std::span column = std::span(changes[pair]).subspan(kMostPatchRows, rows - 1);
    const float* greys = patch + 2 * pair;
    float sum = 0;
    for (float& change : column) {
      sum += change =
          std::abs(greys[kPatchColumns] - greys[0]) + std::abs(greys[kPatchColumns + 1] - greys[1]);
      greys += kPatchColumns;
    }
    for (float& change : column) change -= sum / static_cast<float>(rows - 1);
  }
  const float step = std::min(steepest, 2.0F) / kSteps;
  Lane lane;
  float most = kClearGain * gathering(changes, 0);
  const auto try_slope = [&](float slope) {
    const float gathered = gathering(changes, slope);
    if (gathered > most) lane.slope = slope;
    most = std::max(most, gathered);
  };
  for (int steps = 2; steps <= kSteps; steps += 2) {
    try_slope(-step * static_cast<float>(steps));
    try_slope(step * static_cast<float>(steps));
  }
  for (const float slope : {lane.slope - step, lane.slope + step}) try_slope(std::clamp(slope, -2.0F, 2.0F));
  const Column sums = sum_along(changes, lane.slope);
  const auto [calmest, most_restless] = std::ranges::minmax(std::span(sums).first(rows - 1));
  for (int row = 0, first = 0; row + 1 < rows; ++row) {
    if (sums[row] > std::lerp(calmest, most_restless, kCalmShare)) first = row + 1;
    if (static_cast<float>(row + 1 - first) <= lane.bottom - lane.top) continue;
    lane.top = static_cast<float>(first);
    lane.bottom = static_cast<float>(row + 1);
  }
  return lane.bottom - lane.top >= kLeastRows ? std::optional(lane) : std::nullopt;
}

}  // namespace scan39::detail
