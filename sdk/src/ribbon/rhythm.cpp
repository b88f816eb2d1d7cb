#include "ribbon/rhythm.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "image/sample_kernels.hpp"
#include "support/census.hpp"
#include "support/median.hpp"
#include "support/product_kernels.hpp"

namespace scan39::detail {
namespace {

constexpr int kColumns = 128;
/// Rows are averaged: two, or all where noise is above kHeavyNoise grey levels between neighbours.
constexpr int kMostRows = 6;
constexpr float kHeavyNoise = 2.5F;
/// In pixels of the level. The columns are closer than the pixels, so that none is stepped over.
constexpr float kColumnStep = 0.8F;
constexpr float kRowStep = 1.2F;

/// A swing counts as an element from this share of the contrast, and so many grey levels.
constexpr float kSwingShare = 0.2F;
constexpr float kLeastSwing = 2;
/// It must also be this many times the line's noise, up to a share of the contrast.
constexpr float kSwingOverNoise = 2.2F;
constexpr float kMostSwingShare = 0.4F;
/// The shortest symbol has 29 elements, of which blur leaves about 11.
constexpr int kLeastTurns = 9;
/// Spacings, in pixels of the level, outside which the next level shows the bars better.
constexpr float kFinestSpacing = 2.8F;
constexpr float kCoarsestSpacing = 8;

/// A finer level shows more if its spacing is below this share of the coarser one's, at a contrast of this
/// many times its noise.
constexpr float kFinerShare = 0.65F;
constexpr float kLeastSignal = 20;
/// With less contrast than this many times its noise, a finer level is no use at all.
constexpr float kLeastUsableSignal = 2.5F;

/// A period is a bar and a space together. One of more than this many medians spans a quiet zone or a blot,
/// and does not count.
constexpr float kLongestPeriod = 2.5F;
/// As a share of the median. A symbol's periods differ by a third or more.
constexpr float kAlikePeriods = 0.125F;
/// The share of the periods that are alike in a grating. No Code 39 character has more than three of five
/// alike, but blur and a short line make a symbol look more even. Lowering it turns blurred labels away.
constexpr float kGratingShare = 0.84F;
/// Elements of a pixel or two are measured too coarsely to tell a grating by them.
constexpr float kFinestGrating = 1.6F;

struct Line {
  std::array<float, kColumns> turns{};
  int count = 0;
  float low = 0;
  float high = 0;
  float steepest = 1;  ///< In grey levels for a pixel of the level.
};

/// The places where the samples turn back by at least `swing`.
void find_turns(const std::array<float, kColumns>& samples, float swing, Line& line) {
  int extreme = 1;
  float sign = samples[2] > samples[1] ? 1 : -1;
  for (int i = 2; i + 1 < kColumns; ++i) {
    const float gain = sign * (samples[i] - samples[extreme]);
    if (gain > 0) extreme = i;
    if (gain > -swing) continue;
    // The middle of the stretch that is near the extreme, since a wide element is flat.
    int first = extreme;
    const float level = sign * samples[extreme] - swing;
    while (first > 0 && sign * samples[first - 1] > level) --first;
    if (first > 0) {
      const auto crossing = [&](int inside, int outside) {
        return (sign * samples[inside] - level) /
               std::max(1e-3F, sign * (samples[inside] - samples[outside]));
      };
      line.turns[line.count++] =
          (static_cast<float>(first + i - 1) - crossing(first, first - 1) + crossing(i - 1, i)) / 2;
    }
    sign = -sign;
    extreme = i;
  }
}

/// Sets the line's low, high and steepest. The lanes let the compiler use vectors.
void measure_range(std::span<const float, kColumns / 2 + 1> samples, Line& line) {
  constexpr std::size_t kLanes = 4;
  std::array<float, kLanes> low{};
  low.fill(samples[0]);
  std::array<float, kLanes> high = low;
  std::array<float, kLanes> steepest{};
  for (std::size_t i = 0; i + 1 < samples.size(); i += kLanes) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const float sample = samples[i + lane];
      const float step = std::abs(samples[i + lane + 1] - sample);
      low[lane] = sample < low[lane] ? sample : low[lane];
      high[lane] = sample > high[lane] ? sample : high[lane];
      steepest[lane] = step > steepest[lane] ? step : steepest[lane];
    }
  }
  line.low = std::ranges::min(low);
  line.high = std::ranges::max(high);
  line.steepest = std::max(line.steepest, std::ranges::max(steepest) * (1 / kColumnStep));
}

Line scan_line(const Pyramid& pyramid, const Region& region, int wanted_level) {
  // A frame of a few rows has no coarse levels, so longer steps stand in for them.
  const int level = std::min(wanted_level, pyramid.levels() - 1);
  const float step = kColumnStep / Pyramid::scale_of(wanted_level - level);
  Grid grid{.column_step = region.axis * (step / dot(region.axis, region.along)),
            .row_step = quarter_turn(region.along) * kRowStep,
            .columns = kColumns,
            .rows = pyramid.noise(level) > kHeavyNoise ? kMostRows : 2};
  grid.origin = region.centre * Pyramid::scale_of(level) - grid.column_step * ((kColumns - 1) / 2.0F) -
                grid.row_step * (static_cast<float>(grid.rows - 1) / 2);
  std::array<float, std::size_t{kColumns} * kMostRows> patch;
  std::array<float, kColumns> samples;
  sample_grid(pyramid.level(level), grid, patch.data());
  add_rows(Rows{patch.data(), grid.rows}, kColumns, 1 / static_cast<float>(grid.rows), samples.data());
  // Of the middle half, since the ends may be beyond the label.
  Line line;
  measure_range(std::span(samples).subspan<kColumns / 4, kColumns / 2 + 1>(), line);
  const float noise = kSwingOverNoise * pyramid.noise(level) / std::sqrt(static_cast<float>(grid.rows));
  find_turns(samples,
             std::max(std::clamp(noise, kLeastSwing,
                                 std::max(kLeastSwing, kMostSwingShare * (line.high - line.low))),
                      kSwingShare * (line.high - line.low)),
             line);
  return line;
}

struct Periods {
  float spacing = 0;  ///< In pixels of the level.
  bool even = false;
};

Periods measure_periods(const Line& line) {
  std::array<float, kColumns> storage;
  const std::span periods(storage.data(), line.count - 2);
  for (std::size_t i = 0; i < periods.size(); ++i) periods[i] = line.turns[i + 2] - line.turns[i];
  const float median = median_of(periods);
  float sum = 0;
  float usual = 0;
  float alike = 0;
  for (const float period : periods) {
    const float weight = period <= kLongestPeriod * median ? 1 : 0;
    sum += weight * period;
    usual += weight;
    alike += std::abs(period - median) <= kAlikePeriods * median ? 1 : 0;
  }
  return {sum / usual / 2 * kColumnStep, alike >= kGratingShare * usual};
}

std::optional<Rhythm> rhythm_at(const Pyramid& pyramid, const Region& region, int level) {
  const Line line = scan_line(pyramid, region, level);
  if (line.count < kLeastTurns) return std::nullopt;
  const Periods periods = measure_periods(line);
  const float contrast = line.high - line.low;
  return Rhythm{periods.spacing / Pyramid::scale_of(level),
                contrast / line.steepest / periods.spacing,
                contrast,
                line.high,
                periods.even && (level > 0 || periods.spacing > kFinestGrating),
                level,
                1 / Pyramid::scale_of(region.finest_level)};
}

}  // namespace

std::optional<Rhythm> measure_rhythm(const Pyramid& pyramid, const Region& region) {
  const Visit visit(Stage::rhythm);
  int level = std::min(region.level, pyramid.levels() - 1);
  std::optional<Rhythm> rhythm = rhythm_at(pyramid, region, level);
  const auto pixels = [&] { return rhythm->spacing * Pyramid::scale_of(level); };
  while ((!rhythm || pixels() > kCoarsestSpacing) && level <= region.level + 1) {
    if (rhythm && rhythm->even) return rhythm;
    if (const auto coarser = rhythm_at(pyramid, region, ++level)) rhythm = coarser;
  }
  // A level too coarse for the bars shows a slower rhythm of its own, which passes for blur.
  while (rhythm && level > region.finest_level && level <= region.level &&
         !(rhythm->even && pixels() >= kFinestSpacing)) {
    const auto finer = rhythm_at(pyramid, region, level - 1);
    const float noise = pyramid.noise(std::min(level, pyramid.levels()) - 1);
    const bool shows_more = finer && finer->spacing < kFinerShare * rhythm->spacing &&
                            finer->contrast > kLeastSignal * noise && finer->contrast > rhythm->contrast;
    if (!finer || finer->contrast < kLeastUsableSignal * noise || (pixels() >= kFinestSpacing && !shows_more))
      break;
    rhythm = finer;
    --level;
  }
  visit.pass(rhythm && !rhythm->even ? 1 : 0);
  return rhythm;
}

}  // namespace scan39::detail
