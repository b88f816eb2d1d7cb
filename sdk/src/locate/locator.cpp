#include "locate/locator.hpp"

#include <algorithm>
#include <tuple>

#include "support/census.hpp"

namespace scan39::detail {
namespace {

/// Blocks of cells in one parallel task: a few microseconds, below which handing it over costs more than it
/// saves.
constexpr int kBlocksPerTask = 64;

/// So many levels are summed together, in stripes of the frame that are one cell high at the last of them.
/// Each level is then read while it is still in the cache.
constexpr int kStripedLevels = 4;
constexpr int kStripeCells = 1 << (kStripedLevels - 1);

/// More difference between neighbours than this, in grey levels, is texture and not noise.
constexpr float kMostNoise = 24;
/// Halving leaves half of white noise, and more of noise that compression has smoothed.
constexpr float kNoiseKeptByHalving = 0.9F;

/// Pixels along a symbol of usual length, at the level where its bars show best.
constexpr float kPixelsPerSymbol = 160;
/// A frame no wider than this, in pixels, may be a scan window with a small symbol in it.
constexpr int kThinFrame = 8 * kCellSize;

/// Calls `job(first, end, slot)` on all of `count` things, in as many tasks as the map's size is worth.
template <class Job>
void in_tasks(const CellMap& map, int count, Workers& workers, const Job& job) {
  const int tasks = std::clamp(map.blocks() / kBlocksPerTask, 1, count);
  workers.for_each(tasks,
                   [&](int task, int slot) { job(count * task / tasks, count * (task + 1) / tasks, slot); });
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
  std::array<std::uint8_t*, Pyramid::kMaxLevels> halved{};
  for (int level = 0; level < pyramid.levels(); ++level) {
    maps_[level].reset(pyramid.level(level), level == 0);
    halved[level] = pyramid.add_level();
  }
  const int stripes = std::max(1, pyramid.frame().height / (kStripeCells * kCellSize));
  in_tasks(maps_[0], stripes, workers, [&](int first, int end, int slot) {
    for (int stripe = first; stripe < end; ++stripe) {
      for (int level = 0; level < std::min(kStripedLevels, pyramid.levels()); ++level) {
        const int rows = kStripeCells >> level;
        maps_[level].sum(stripe * rows, stripe + 1 < stripes ? (stripe + 1) * rows : maps_[level].rows(),
                         halved[level], scratch_[slot]);
      }
    }
  });
  float most_noise = kMostNoise;
  for (int level = 0; level < pyramid.levels(); ++level) {
    CellMap& map = maps_[level];
    if (level >= kStripedLevels) map.sum(0, map.rows(), halved[level], scratch_[0]);
    pyramid.set_noise(level, map.measure_noise(most_noise));
    most_noise = pyramid.noise(level) * kNoiseKeptByHalving;
  }
}

void Locator::locate(Pyramid& pyramid, Workers& workers, std::vector<Region>& regions) {
  const Visit visit(Stage::cells);
  sum_levels(pyramid, workers);
  CellMap& finest = maps_[0];
  in_tasks(finest, finest.blocks(), workers,
           [&](int first, int end, int /*slot*/) { finest.weigh(first, end); });
  in_tasks(finest, finest.blocks(), workers,
           [&](int first, int end, int /*slot*/) { finest.score(first, end); });
  // Growing the finest level's regions takes about as long as all the work on the others.
  in_tasks(finest, 2, workers, [&](int first, int end, int /*slot*/) {
    if (first == 0) growers_[0].grow(finest, 0);
    for (int level = 1; level < pyramid.levels() && end == 2; ++level) {
      CellMap& map = maps_[level];
      map.weigh(0, map.blocks());
      map.score(0, map.blocks());
      growers_[level].grow(map, level);
    }
  });

  const auto before = static_cast<std::ptrdiff_t>(regions.size());
  for (int level = 0; level < pyramid.levels(); ++level) {
    regions.insert(regions.end(), growers_[level].regions().begin(), growers_[level].regions().end());
  }
  std::sort(regions.begin() + before, regions.end(), [](const Region& a, const Region& b) {
    return std::tie(b.priority, a.level, a.centre.y, a.centre.x) <
           std::tie(a.priority, b.level, b.centre.y, b.centre.x);
  });
  regions.emplace_back(whole_frame(pyramid)).located = true;
}

}  // namespace scan39::detail
