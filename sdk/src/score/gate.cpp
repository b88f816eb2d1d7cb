#include "score/gate.hpp"

#include <algorithm>
#include <cmath>

#include "image/sample_kernels.hpp"
#include "support/census.hpp"

namespace scan39::detail {
namespace {

alignas(64) constexpr std::array<std::uint8_t, weight_bytes(gate::kLayers)> kWeights = {
#include "weights/gate.inc"
};

/// Between rows, in pixels of the region's level. They span the height of a low region, such as a line of
/// lettering.
constexpr float kLeastRowStep = 1.2F;
constexpr float kMostRowStep = 2.5F;
/// The input for one deviation.
constexpr float kGain = 1.3F;

/// Most labels have several regions, and need only one to pass. Raising this loses first the dithered and the
/// grainy ones.
constexpr float kLeastOdds = -0.5F;
/// A frame can afford so many regions, so its best pass with less. That finds labels that are too small or
/// too blurred to look like one.
constexpr std::size_t kFewest = 3;
/// Among more regions than this, the best of the rest are scenery.
constexpr int kFewRegions = 16;
constexpr float kHopelessOdds = -5;

/// About 6 microseconds.
constexpr int kRegionsPerTask = 8;

float barcode_odds(const Pyramid& pyramid, const Region& region) {
  std::array<float, gate::kLayers.back().outputs> outputs;
  Network{gate::kLayers, kWeights.data(), gate::kConvolutions}.run(gate::cut_window(pyramid, region),
                                                                   gate::kRows, gate::kFacts, outputs.data());
  return outputs[0];
}

}  // namespace

gate::Window gate::cut_window(const Pyramid& pyramid, const Region& region) {
  const float scale = Pyramid::scale_of(region.level);
  const float row_step = std::clamp(region.height * scale / (kRows + 2), kLeastRowStep, kMostRowStep);
  // The grid's rows are the window's columns.
  Grid grid{.column_step = quarter_turn(region.along) * row_step,
            .row_step = region.axis * (1 / dot(region.axis, region.along)),
            .columns = kRows,
            .rows = kColumns};
  grid.origin = region.centre * scale - grid.column_step * ((kRows - 1) / 2.0F) -
                grid.row_step * ((kColumns - 1) / 2.0F);
  constexpr int kSamples = kColumns * kRows;
  std::array<float, kSamples> greys;
  sample_grid(pyramid.level(region.level), grid, greys.data());
  // Of the middle half, since the ends may be beyond the label.
  const Exposure exposure = measure_exposure(&greys[kSamples / 4], kSamples / 2);
  Window window;
  make_inputs(greys.data(), kSamples, exposure.mean, kGain / exposure.deviation, window.data());

  const float cells = scale / kCellSize;
  const Luma& level = pyramid.level(region.level);
  const std::array<float, kFacts> facts = {
      std::sqrt(region.width * cells) - 4,
      std::sqrt(region.height * cells) - 2,
      row_step - 2,
      5 * region.agreement - 3,
      region.level == 0 ? 1.0F : 0.0F,
      region.level == 1 ? 1.0F : 0.0F,
      4 * std::abs(cross(region.axis, region.along)),
      4 * std::abs(region.along.x * region.along.y),
      std::sqrt(exposure.deviation) / 2 - 2.5F,
      exposure.mean / 64 - 2,
      3 * std::sqrt(pyramid.noise(region.level) / exposure.deviation) - 1,
      std::min(level.width, level.height) < 3 * kCellSize ? 1.0F : 0.0F};
  std::ranges::transform(facts, window.end() - kFacts, input_of);
  return window;
}

void Gate::sift(const Pyramid& pyramid, Workers& workers, std::vector<Region>& regions) {
  const Visit visit(Stage::gate, regions.size());
  const auto count = static_cast<int>(regions.size());
  odds_.resize(count);
  const int tasks = std::max(1, count / kRegionsPerTask);
  workers.for_each(tasks, [&](int task, int /*slot*/) {
    for (int index = task; index < count; index += tasks)
      odds_[index] = regions[index].located ? barcode_odds(pyramid, regions[index]) : kLeastOdds;
  });
  std::array<float, kFewest> best;
  best.fill(kHopelessOdds);
  std::ranges::partial_sort_copy(odds_, best, std::greater{});
  const float least = count > kFewRegions ? kLeastOdds : std::clamp(best.back(), kHopelessOdds, kLeastOdds);
  std::size_t kept = 0;
  for (int index = 0; index < count; ++index) {
    if (odds_[index] >= least) regions[kept++] = regions[index];
  }
  regions.resize(kept);
  visit.pass(kept);
}

}  // namespace scan39::detail
