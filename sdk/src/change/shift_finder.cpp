#include "change/shift_finder.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "change/difference_kernels.hpp"
#include "image/grey_row.hpp"

namespace scan39::detail {
namespace {

/// The frame is cut into this many zones each way, and each gives one probe. A label that moves on its own
/// is then outvoted.
constexpr int kZones = 5;
constexpr std::size_t kLeastProbes = 4;
/// A probe's slopes are above this many times the noise, of which noise itself makes one and a half.
constexpr int kLeastSlope = 2;
/// Where the picture is soft, noise hides the slopes, and pixels this far apart still differ.
constexpr int kSwingReach = 6;
/// Pixels around the expected shift that are tried, first the few and then the many. The cost is their
/// square.
constexpr int kNearReach = 3;
constexpr int kFarReach = 16;
/// Below the first misfit no other shift can do better, and beyond the second a shift is wrong.
constexpr float kExactMisfit = 0.05F;
constexpr float kMostMisfit = 0.6F;

}  // namespace

void sum_slopes(const Reference& reference, int x, int y, int count, std::uint16_t* sums) {
  static constexpr std::array<std::uint8_t, kSegment> kZeros{};
  sum_differences(Segments{reference.slopes(x, y)}, Segments{kZeros.data(), 0}, count, sums);
}

/// Each stays inside the frame at every shift that is tried.
void ShiftFinder::choose_probes(const Luma& picture, const Reference& reference, int noise) {
  probes_.clear();
  const int margin = kFarReach + std::max(std::abs(expected_.x), std::abs(expected_.y));
  const Rect area = common(reference.known(), widened({0, 0, picture.width, picture.height}, -margin));
  const int segments = area.width / kSegment;
  if (segments <= 0 || area.height < 2 * kZones * Reference::kRowStep) return;
  std::uint16_t* slopes = room_for(sums_, 2 * segments);
  std::uint16_t* swings = slopes + segments;
  for (int row = 0; row < kZones; ++row) {
    const int y = reference.row_from(area.y + area.height * (2 * row + 1) / (2 * kZones));
    sum_slopes(reference, area.x, y, segments, slopes);
    sum_differences(Segments{reference.greys(area.x, y)}, Segments{reference.greys(area.x + kSwingReach, y)},
                    segments, swings);
    for (int zone = 0; zone < kZones; ++zone) {
      int best = segments * zone / kZones;
      const int end = segments * (zone + 1) / kZones;
      for (int i = best; i < end; ++i) {
        if (slopes[i] + swings[i] > slopes[best] + swings[best]) best = i;
      }
      if (best == end || std::max(slopes[best], swings[best]) <= kLeastSlope * noise) continue;
      probes_.push_back(
          {area.x + kSegment * best, y, std::max(slopes[best] - noise, swings[best] / kSwingReach)});
    }
  }
}

Shift ShiftFinder::best_near(const Luma& picture, const Reference& reference, int reach, int noise) {
  const int side = 2 * reach + 1;
  std::uint16_t* sums = room_for(sums_, side);
  costs_.assign(static_cast<std::size_t>(side) * side, 0);
  for (const Probe& probe : probes_) {
    // What has moved on its own differs at every shift, and must not decide by how much.
    const int most = noise + kSwingReach / 2 * probe.slope;
    for (int row = 0; row < side; ++row) {
      const std::uint8_t* seen =
          grey_row(picture, probe.x + expected_.x - reach, probe.y + expected_.y - reach + row,
                   kSegment + 2 * reach, scratch_);
      sum_differences(Segments{seen, 1}, Segments{reference.greys(probe.x, probe.y), 0}, side, sums);
      for (int i = 0; i < side; ++i) costs_[row * side + i] += std::min<int>(sums[i], most);
    }
  }
  // Along stripes all shifts fit, and the least is meant.
  const auto shift_at = [&](int i) {
    return Shift{expected_.x - reach + i % side, expected_.y - reach + i / side};
  };
  for (int i = 0; i < side * side; ++i)
    costs_[i] += (std::abs(shift_at(i).x) + std::abs(shift_at(i).y)) * noise / 4;
  return shift_at(static_cast<int>(std::ranges::min_element(costs_) - costs_.begin()));
}

/// That of the median probe. Nothing if the shift is wrong.
std::optional<float> ShiftFinder::misfit_at(const Luma& picture, const Reference& reference, Shift shift,
                                            int noise) {
  if (std::max(std::abs(shift.x), std::abs(shift.y)) > reference.longest_shift()) return {};
  misfits_.clear();
  for (const Probe& probe : probes_) {
    std::uint16_t sum = 0;
    sum_differences(Segments{grey_row(picture, probe.x + shift.x, probe.y + shift.y, kSegment, scratch_)},
                    Segments{reference.greys(probe.x, probe.y)}, 1, &sum);
    misfits_.push_back(static_cast<float>(std::max(sum - noise, 0)) / static_cast<float>(probe.slope));
  }
  const auto median = misfits_.begin() + std::ssize(misfits_) / 2;
  std::ranges::nth_element(misfits_, median);
  return *median <= kMostMisfit ? std::optional(*median) : std::nullopt;
}

ShiftFinder::Fit ShiftFinder::find(const Luma& picture, const Reference& reference, int noise) {
  choose_probes(picture, reference, noise);
  const auto accept = [&](Fit fit) {
    expected_ = fit.shift;
    return fit;
  };
  if (probes_.size() < kLeastProbes) return accept({});
  for (const Shift shift : {expected_, Shift{}}) {
    const std::optional<float> misfit = misfit_at(picture, reference, shift, noise);
    if (misfit && *misfit <= kExactMisfit) return accept({shift, 0});
  }
  for (const int reach : {kNearReach, kFarReach}) {
    const Shift shift = best_near(picture, reference, reach, noise);
    // At the end of the near reach, a better one may lie beyond.
    if (std::max(std::abs(shift.x - expected_.x), std::abs(shift.y - expected_.y)) == reach &&
        reach == kNearReach)
      continue;
    if (const std::optional<float> misfit = misfit_at(picture, reference, shift, noise))
      return accept({shift, *misfit});
  }
  return accept({});
}

}  // namespace scan39::detail
