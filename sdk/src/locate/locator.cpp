#include "locate/locator.hpp"

#include <algorithm>
#include <tuple>

namespace scan39::detail {
namespace {

/// Cells in one parallel task: about 10 microseconds, below which handing it over costs more than it saves.
constexpr int kCellsPerTask = 4096;

/// More difference between neighbours than this, in grey levels, is texture and not noise.
constexpr float kMostNoise = 24;
/// Halving leaves half of white noise, and more of noise that compression has smoothed.
constexpr float kNoiseKeptByHalving = 0.9F;

/// Pixels along a symbol of usual length, at the level where its bars show best.
constexpr float kPixelsPerSymbol = 160;
/// A frame no wider than this, in pixels, may be a scan window with a small symbol in it.
constexpr int kThinFrame = 8 * kCellSize;

/// Calls `job(first, end, slot)` on all rows of cells.
template <class Job>
void for_each_band(const CellMap& map, Workers& workers, const Job& job) {
  const int bands = std::clamp(map.rows() * map.columns() / kCellsPerTask, 1, map.rows());
  workers.for_each(bands, [&](int band, int slot) {
    job(map.rows() * band / bands, map.rows() * (band + 1) / bands, slot);
  });
}

/// A symbol that fills the picture may have too few cells for a run, at the level where its bars show.
Region whole_frame(const Pyramid& pyramid) {
  const Luma& frame = pyramid.frame();
  const auto [short_side, long_side] = std::minmax(frame.width, frame.height);
  const Point centre{static_cast<float>(frame.width) / 2, static_cast<float>(frame.height) / 2};
  return Region(
      {centre, centre.x >= centre.y ? Point{1, 0} : Point{0, 1}, static_cast<float>(long_side),
       static_cast<float>(short_side)},
      short_side <= kThinFrame ? 0 : pyramid.level_for(static_cast<float>(long_side) / kPixelsPerSymbol));
}

}  // namespace

void Locator::sum_levels(Pyramid& pyramid, Workers& workers) {
  scratch_.resize(workers.slots());
  float most_noise = kMostNoise;
  for (int level = 0; level < pyramid.levels(); ++level) {
    CellMap& map = maps_[level];
    map.reset(pyramid.level(level), level == 0);
    std::uint8_t* halved = pyramid.add_level();
    for_each_band(map, workers,
                  [&](int first, int end, int slot) { map.sum(first, end, halved, scratch_[slot]); });
    pyramid.set_noise(level, map.measure_noise(most_noise));
    most_noise = pyramid.noise(level) * kNoiseKeptByHalving;
  }
}

void Locator::locate(Pyramid& pyramid, Workers& workers, std::vector<Region>& regions) {
  sum_levels(pyramid, workers);
  const auto find_runs = [&](int level) {
    CellMap& map = maps_[level];
    for_each_band(map, workers, [&](int first, int end, int /*slot*/) { map.weigh(first, end); });
    for_each_band(map, workers, [&](int first, int end, int /*slot*/) { map.score(first, end); });
    growers_[level].grow(map, level);
  };
  if (maps_[0].rows() * maps_[0].columns() >= 2 * kCellsPerTask) {
    workers.for_each(pyramid.levels(), [&](int level, int /*slot*/) { find_runs(level); });
  } else {
    for (int level = 0; level < pyramid.levels(); ++level) find_runs(level);
  }

  const auto before = static_cast<std::ptrdiff_t>(regions.size());
  for (int level = 0; level < pyramid.levels(); ++level) {
    regions.insert(regions.end(), growers_[level].regions().begin(), growers_[level].regions().end());
  }
  std::sort(regions.begin() + before, regions.end(), [](const Region& a, const Region& b) {
    return std::tie(b.priority, a.level, a.centre.y, a.centre.x) <
           std::tie(a.priority, b.level, b.centre.y, b.centre.x);
  });
  regions.push_back(whole_frame(pyramid));
}

}  // namespace scan39::detail
