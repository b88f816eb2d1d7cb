#include "stream/thumbnail.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/parabola.hpp"

namespace scan39::detail {
namespace {

/// Cells beyond the bars on every side. They hold the paper, which gives the label its shape; more would hold
/// mostly the background, which need not move with it.
constexpr int kMarginCells = 2;
/// Places that are tried along each axis, a cell apart: two thirds of the label's width to each side.
constexpr int kShifts = 17;
constexpr int kAreaColumns = Thumbnail::kColumns + kShifts - 1;
constexpr int kAreaRows = Thumbnail::kMostRows + kShifts - 1;

/// The least correlation of a find, and of a sure one at the expected place.
constexpr float kLeastCorrelation = 0.65F;
constexpr float kSureCorrelation = 0.75F;
/// A find also stays sure while it loses less than this from frame to frame, as the ground around it changes.
/// A label that is taken away loses more.
constexpr float kFading = 0.03F;
/// What a place at the end of the reach loses against the expected one. A neighbour looks just the same.
constexpr float kDistanceCost = 0.25F;
/// The share of the cells that must be inside the frame.
constexpr float kLeastVisible = 0.35F;
/// A find has at least this share of the label's contrast: a sudden shadow, but not a plain wall.
constexpr float kLeastContrast = 0.04F;
/// In the same light, a find is brighter or darker than the label by less than this factor.
constexpr float kLightSpread = 1.25F;

/// In even light the bars' grey varies along a label by less than this share, and beside a reflection or
/// under a flickering lamp by more.
constexpr float kMostUnevenness = 0.15F;

/// Cells around the centre of an outline, turned as it is.
struct Lattice {
  Lattice(const Outline& outline, Point cell, int column_count, int row_count)
      : right(outline.axis * cell.x),
        down(quarter_turn(outline.axis) * cell.y),
        corner(outline.centre - right * (static_cast<float>(column_count) / 2) -
               down * (static_cast<float>(row_count) / 2)),
        columns(column_count),
        rows(row_count) {}

  [[nodiscard]] Point centre(int column, int row) const {
    return corner + right * (static_cast<float>(column) + 0.5F) + down * (static_cast<float>(row) + 0.5F);
  }

  /// Writes the mean of four samples for each cell, row after row.
  void measure(const Pixels& pixels, float* cells) const {
    std::array<float, std::size_t{4} * kAreaColumns * kAreaRows> samples;
    pixels.sample({corner + (right + down) * 0.25F, right * 0.5F, down * 0.5F, 2 * columns, 2 * rows},
                  0.75F * length(right), samples.data());
    for (int row = 0; row < rows; ++row) {
      const float* upper = &samples[4 * row * columns];
      const float* lower = upper + 2 * columns;
      for (int i = 0; i < columns; ++i)
        cells[row * columns + i] = (upper[2 * i] + upper[2 * i + 1] + lower[2 * i] + lower[2 * i + 1]) / 4;
    }
  }

  Point right;
  Point down;
  Point corner;
  int columns;
  int rows;
};

/// For each shift along one row of the area, sums over the cells that are inside the frame.
struct Sums {
  using Row = std::array<float, kShifts>;
  Row count{}, known{}, known_squared{}, seen{}, seen_squared{}, product{};

  /// `grey` is 0 where `inside` is.
  void add(float cell, const float* grey, const float* inside) {
    for (int i = 0; i < kShifts; ++i) {
      count[i] += inside[i];
      known[i] += inside[i] * cell;
      known_squared[i] += inside[i] * cell * cell;
      seen[i] += grey[i];
      seen_squared[i] += grey[i] * grey[i];
      product[i] += grey[i] * cell;
    }
  }

  /// 0 where too little is inside the frame, or it is too plain.
  [[nodiscard]] float correlation(int i, float least_count, float least_contrast) const {
    if (count[i] < least_count) return 0;
    const float known_spread = known_squared[i] - known[i] * known[i] / count[i];
    const float seen_spread = seen_squared[i] - seen[i] * seen[i] / count[i];
    if (std::min(known_spread, seen_spread) <= count[i] * least_contrast * least_contrast) return 0;
    return (product[i] - known[i] * seen[i] / count[i]) / std::sqrt(known_spread * seen_spread);
  }
};

/// The standard deviation of the bars' grey along the label, as a share of its mean. Columns are taken in
/// pairs, since one may hold mostly ink or mostly paper.
float unevenness_of(const Thumbnail::Cells& cells, int rows) {
  constexpr int kPairs = (Thumbnail::kColumns - 2 * kMarginCells) / 2;
  std::array<float, kPairs> greys{};
  for (int row = kMarginCells; row < rows - kMarginCells; ++row) {
    for (int i = 0; i < 2 * kPairs; ++i) greys[i / 2] += cells[row * Thumbnail::kColumns + kMarginCells + i];
  }
  const float mean = std::accumulate(greys.begin(), greys.end(), 0.0F) / kPairs;
  float spread = 0;
  for (const float grey : greys) spread += (grey - mean) * (grey - mean);
  return std::sqrt(spread / kPairs) / std::max(mean, 1.0F);
}

/// How far the peak of three values lies from the middle one.
float refined(float before, float middle, float after) {
  return middle > before && middle >= after ? top_of_parabola(before, middle, after) : 0;
}

}  // namespace

void Thumbnail::remember(const Pixels& pixels, const Outline& label) {
  const float along = label.width / (kColumns - 2 * kMarginCells);
  const float bar_rows =
      std::clamp(std::ceil(label.height / along), 2.0F, 1.0F * kMostRows - 2 * kMarginCells);
  const Point cell{along, std::max(label.height / bar_rows, along / 2)};
  const Lattice lattice(label, cell, kColumns, static_cast<int>(bar_rows) + 2 * kMarginCells);
  Cells cells{};
  lattice.measure(pixels, cells.data());
  const bool evenly_lit = unevenness_of(cells, lattice.rows) <= kMostUnevenness;
  if (evenly_lit_ && !evenly_lit && std::max(along, cell_.x) <= kWidthSpread * std::min(along, cell_.x))
    return;
  cells_ = cells;
  evenly_lit_ = evenly_lit;
  cell_ = cell;
  rows_ = lattice.rows;
  const int count = rows_ * kColumns;
  float mean = 0;
  for (int i = 0; i < count; ++i) mean += cells_[i] / static_cast<float>(count);
  float spread = 0;
  for (int i = 0; i < count; ++i) {
    cells_[i] -= mean;
    spread += cells_[i] * cells_[i];
  }
  mean_ = mean;
  sure_score_ = kSureCorrelation;
  contrast_ = std::sqrt(spread / static_cast<float>(count));
}

std::optional<Thumbnail::Find> Thumbnail::find(const Pixels& pixels, const Outline& expected) {
  if (rows_ == 0) return {};
  const Lattice area(expected, cell_, kAreaColumns, rows_ + kShifts - 1);
  std::array<float, std::size_t{kAreaColumns} * kAreaRows> grey;
  std::array<float, std::size_t{kAreaColumns} * kAreaRows> inside;
  area.measure(pixels, grey.data());
  for (int i = 0; i < area.rows * kAreaColumns; ++i) {
    inside[i] = pixels.contains(area.centre(i % kAreaColumns, i / kAreaColumns)) ? 1 : 0;
    grey[i] *= inside[i];
  }

  constexpr int kReach = kShifts / 2;
  std::array<Sums::Row, kShifts> correlations;
  float best = 0;
  float gain = 1;
  int best_x = 0;
  int best_y = 0;
  for (int y = 0; y < kShifts; ++y) {
    Sums sums;
    for (int i = 0; i < rows_ * kColumns; ++i) {
      const int at = (y + i / kColumns) * kAreaColumns + i % kColumns;
      sums.add(cells_[i], &grey[at], &inside[at]);
    }
    for (int x = 0; x < kShifts; ++x) {
      correlations[y][x] = sums.correlation(x, kLeastVisible * static_cast<float>(rows_ * kColumns),
                                            std::max(1.0F, kLeastContrast * contrast_));
      const float distance = length({static_cast<float>(x - kReach), static_cast<float>(y - kReach)});
      const float score = correlations[y][x] - kDistanceCost * distance / kReach;
      if (score <= best) continue;
      best = score;
      gain = sums.seen[x] / std::max(sums.known[x] + mean_ * sums.count[x], 1.0F);
      best_x = x;
      best_y = y;
    }
  }
  const float peak = correlations[best_y][best_x];
  const bool sure = best >= sure_score_;
  sure_score_ = sure ? std::min(best - kFading, kSureCorrelation) : kSureCorrelation;
  if (best == 0 || peak < kLeastCorrelation) return {};
  const auto at = [&](int x, int y) {
    return std::min(x, y) < 0 || std::max(x, y) >= kShifts ? peak + 1 : correlations[y][x];
  };
  const float x =
      static_cast<float>(best_x - kReach) + refined(at(best_x - 1, best_y), peak, at(best_x + 1, best_y));
  const float y =
      static_cast<float>(best_y - kReach) + refined(at(best_x, best_y - 1), peak, at(best_x, best_y + 1));
  return Find{expected.centre + area.right * x + area.down * y,
              gain < kLightSpread && gain * kLightSpread > 1, sure, peak >= kSureCorrelation};
}

}  // namespace scan39::detail
