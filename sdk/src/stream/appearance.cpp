#include "stream/appearance.hpp"

#include <algorithm>
#include <cmath>

#include "support/parabola.hpp"

namespace scan39::detail {
namespace {

/// Cells beyond the bars on every side. They hold the paper, which gives the label its shape; more would hold
/// mostly the ground, which need not move with it.
constexpr int kMarginCells = 2;
constexpr int kBarColumns = Appearance::kColumns - 2 * kMarginCells;
/// Places that are tried, a cell apart: a label's width to each side along it, and over half of that across.
constexpr int kShiftsAlong = 24;
constexpr int kShiftsAcross = 29;
/// With a cell more on each side, from which the slopes are taken.
constexpr int kAreaColumns = Appearance::kColumns + kShiftsAlong + 2;
constexpr int kAreaRows = Appearance::kMostRows + kShiftsAcross + 1;
/// Along a cell. Fewer would let the bars show through.
constexpr int kCellSamples = 4;

/// A slope is the difference of two cells over their sum, so that it does not depend on the light. It levels
/// off above this: blur then leaves an edge its weight, and the ground's edges get no more.
constexpr float kKnee = 0.15F;
/// In grey levels. It keeps the noise of black cells from making slopes.
constexpr float kDarkSum = 8;

/// A place's score is the correlation of its slopes with the label's. Slopes of less than this share of the
/// label's energy count for less.
constexpr float kFaintShare = 0.05F;
/// What a place loses for lying a label's width from the expected one. A neighbour looks just the same.
constexpr float kDistanceCost = 0.3F;
/// Below this score the label is also sought turned to each side, by the angle with this tangent, at a cost.
constexpr float kClearScore = 0.65F;
constexpr float kTurn = 0.2F;
constexpr float kTurnCost = 0.05F;

/// Two labels lie at least this share of their summed sizes apart. Their bars touch at a half.
constexpr float kClearShare = 0.45F;

/// Video is white at 235, and compression takes a few levels from that.
constexpr float kWhite = 228;
/// In grey levels. Paper that a blur or a step of the exposure has lightened stays below this.
constexpr float kGlareOverPaper = 20;
/// The share of a label's place that a reflection must wash out, and that a jump of the light must.
constexpr float kGlareShare = 0.12F;
constexpr float kDazzledShare = 0.8F;
/// In such a jump the frame gets this many times as bright. A hand that comes or goes changes it by less.
constexpr float kLeastJump = 1.2F;

using Plane = std::array<float, std::size_t{kAreaColumns} * kAreaRows>;

/// Cells around the centre of an outline, turned as it is.
struct Lattice {
  Lattice(const Outline& outline, float aspect, int column_count, int row_count)
      : right(outline.axis * (outline.width / kBarColumns)),
        down(quarter_turn(right) * aspect),
        corner(outline.centre - right * (static_cast<float>(column_count) / 2) -
               down * (static_cast<float>(row_count) / 2)),
        columns(column_count),
        rows(row_count) {}

  [[nodiscard]] Point centre(int column, int row) const {
    return corner + right * (static_cast<float>(column) + 0.5F) + down * (static_cast<float>(row) + 0.5F);
  }

  /// Rows of the result are kAreaColumns apart. Cells beyond the frame are whiter than white.
  [[nodiscard]] Plane greys(const Pixels& pixels) const {
    constexpr float kBeyond = 1000;
    std::array<float, kCellSamples * kAreaColumns> samples;
    static_assert(samples.size() % kMaxLanes == 0);
    const Point step = right * (1.0F / kCellSamples);
    Plane cells{};
    for (int row = 0; row < rows; ++row) {
      pixels.sample({centre(0, row) + (step - right) * 0.5F, step, {}, kCellSamples * columns, 1},
                    std::min(length(right), length(down)), samples.data());
      for (int i = 0; i < columns; ++i) {
        const float* first = &samples[kCellSamples * i];
        cells[row * kAreaColumns + i] = pixels.contains(centre(i, row))
                                            ? (first[0] + first[1] + first[2] + first[3]) / kCellSamples
                                            : kBeyond;
      }
    }
    return cells;
  }

  Point right;
  Point down;
  Point corner;
  int columns;
  int rows;
};

/// For each cell but the outermost, stored one up and one to the left: its slopes along and across.
/// A cell beside glare or the frame's edge has none.
std::array<Plane, 2> slopes_of(const Plane& greys, int rows, float glare) {
  std::array<Plane, 2> slopes{};
  for (int i = 0; i < (rows - 2) * kAreaColumns - 2; ++i) {
    const float left = greys[i + kAreaColumns];
    const float right = greys[i + kAreaColumns + 2];
    const float above = greys[i + 1];
    const float below = greys[i + 2 * kAreaColumns + 1];
    const float shows = std::max(std::max(left, right), std::max(above, below)) < glare ? 1 : 0;
    const auto slope = [&](float from, float to) {
      const float scale = kKnee * (from + to + kDarkSum);
      return shows * (to - from) / std::sqrt((to - from) * (to - from) + scale * scale);
    };
    slopes[0][i] = slope(left, right);
    slopes[1][i] = slope(above, below);
  }
  return slopes;
}

using Shifts = std::array<float, kShiftsAlong>;

/// The products of a label's cells with an area's, at each shift along it.
Shifts correlate(const float* area, const float* cells, int rows) {
  Shifts sums{};
  for (int row = 0; row < rows; ++row, area += kAreaColumns, cells += Appearance::kColumns) {
    for (int column = 0; column < Appearance::kColumns; ++column) {
#pragma GCC unroll 24
      for (int x = 0; x < kShiftsAlong; ++x) sums[x] += cells[column] * area[column + x];
    }
  }
  return sums;
}

/// For each place, the sum of the squared slopes in the box of a label's size that begins there.
Plane box_energies(const std::array<Plane, 2>& slopes, int rows, int box_rows) {
  Plane squares{};
  for (int i = 0; i < rows * kAreaColumns; ++i)
    squares[i] = slopes[0][i] * slopes[0][i] + slopes[1][i] * slopes[1][i];
  const auto sum_of = [](const Plane& plane, int count, int step) {
    Plane sums{};
    for (int from = 0; from < count * step; from += step) {
      for (int i = 0; i + from < std::ssize(sums); ++i) sums[i] += plane[i + from];
    }
    return sums;
  };
  return sum_of(sum_of(squares, box_rows, kAreaColumns), Appearance::kColumns, 1);
}

/// Grey levels that are evenly spread over an outline, and may each miss the cache.
struct Sprinkle {
  Sprinkle(const Pixels& pixels, const Outline& place) {
    const Point right = place.axis * (place.width / kSide);
    const Point down = quarter_turn(place.axis) * (place.height / kSide);
    pixels.sample({place.centre - (right + down) * ((kSide - 1) / 2.0F), right, down, kSide, kSide}, 1,
                  greys.data());
  }
  /// The grey level that `share` of them stay below.
  float quantile(float share) {
    const auto rank = greys.begin() + static_cast<int>(share * kSide * kSide);
    std::ranges::nth_element(greys, rank);
    return *rank;
  }

  static constexpr int kSide = kMaxLanes;
  std::array<float, std::size_t{kSide} * kSide> greys{};
};

/// The median would jump when a label that fills the frame goes.
float brightness_of(const Pixels& pixels) {
  const Luma& picture = pixels.pyramid->frame();
  const Point size{static_cast<float>(picture.width), static_cast<float>(picture.height)};
  return Sprinkle(pixels, {pixels.origin + size * 0.5F, {1, 0}, size.x, size.y}).quantile(0.75F);
}

/// That of a label's paper, or of the ground around it if that is lighter.
float lightest_grey_at(const Pixels& pixels, const Outline& label) {
  // Blur darkens the paper between bars. A reflection that draws near lightens only one quiet zone.
  constexpr float kToQuietZone = 0.53F;
  const auto quiet_zone = [&](float side) {
    const Point place = label.centre + label.axis * (side * kToQuietZone * label.width);
    return interpolate(pixels.pyramid->frame(), place - pixels.origin);
  };
  return std::max(
      {std::min(quiet_zone(-1), quiet_zone(1)),
       Sprinkle(pixels, {label.centre, label.axis, 2 * label.width, 4 * label.height}).quantile(0.5F)});
}

}  // namespace

void Appearance::remember(const Pixels& pixels, const Outline& label) {
  // The frame's edge may have cut its bars short.
  Outline paper = label;
  paper.height += label.width / kBarColumns;
  if (rows_ > 0 &&
      !std::ranges::all_of(paper.corners(), [&](Point corner) { return pixels.contains(corner); }))
    return;
  constexpr int kMostBarRows = kMostRows - 2 * kMarginCells;
  const float height = label.height / (label.width / kBarColumns);
  aspect_ = std::max(0.5F, height / kMostBarRows);
  rows_ = std::clamp(static_cast<int>(std::lround(height / aspect_)), 1, kMostBarRows) + 2 * kMarginCells;
  glare_ = std::max(kWhite, lightest_grey_at(pixels, label) + kGlareOverPaper);
  brightness_ = brightness_of(pixels);

  const std::array slopes =
      slopes_of(Lattice(label, aspect_, kColumns + 2, rows_ + 2).greys(pixels), rows_ + 2, glare_);
  energy_ = 1e-3F;
  for (int i = 0; i < rows_ * kColumns; ++i) {
    const int at = i / kColumns * kAreaColumns + i % kColumns;
    cells_[0][i] = slopes[0][at];
    cells_[1][i] = slopes[1][at];
    energy_ += cells_[0][i] * cells_[0][i] + cells_[1][i] * cells_[1][i];
  }
}

Appearance::Match Appearance::match(const Pixels& pixels, const Outline& expected,
                                    std::span<const Outline> taken) const {
  const Lattice area(expected, aspect_, kAreaColumns, rows_ + kShiftsAcross + 1);
  const std::array seen = slopes_of(area.greys(pixels), area.rows, glare_);
  const auto offset_of = [&](float x, float y) {
    return area.right * (x - kShiftsAlong / 2.0F) + area.down * (y - (kShiftsAcross - 1) / 2.0F);
  };
  const Plane seen_energies = box_energies(seen, area.rows - 2, rows_);
  std::array<Shifts, kShiftsAcross> scores;
  float best = 0;
  int best_x = 0;
  int best_y = 0;
  for (int y = 0; y < kShiftsAcross; ++y) {
    const auto products = [&](int plane) {
      return correlate(&seen[plane][y * kAreaColumns], cells_[plane].data(), rows_);
    };
    const Shifts along = products(0);
    const Shifts across = products(1);
    Shifts sums;
    for (int x = 0; x < kShiftsAlong; ++x) {
      const float energy = seen_energies[y * kAreaColumns + x] + kFaintShare * energy_;
      sums[x] = (along[x] + across[x]) / std::sqrt(energy_ * energy);
    }
    scores[y] = sums;
    for (int x = 0; x < kShiftsAlong; ++x) {
      if (sums[x] <= best) continue;
      const Point offset = offset_of(static_cast<float>(x), static_cast<float>(y));
      const float score = sums[x] - kDistanceCost * length(offset) / expected.width;
      const auto holds_it = [&](const Outline& other) {
        const Point apart = other.local(expected.centre + offset);
        return std::abs(apart.x) < kClearShare * (other.width + expected.width) &&
               std::abs(apart.y) < kClearShare * (other.height + expected.height);
      };
      if (score <= best || std::ranges::any_of(taken, holds_it)) continue;
      best = score;
      best_x = x;
      best_y = y;
    }
  }
  const float peak = scores[best_y][best_x];
  const auto refined = [&](int right, int down) {
    if (best_x < right || best_y < down || best_x + right == kShiftsAlong || best_y + down == kShiftsAcross)
      return 0.0F;
    const float before = scores[best_y - down][best_x - right];
    const float after = scores[best_y + down][best_x + right];
    return peak > before && peak >= after ? top_of_parabola(before, peak, after) : 0;
  };
  Match match{expected, best > 0 ? peak : 0};
  match.place.centre = expected.centre + offset_of(static_cast<float>(best_x) + refined(1, 0),
                                                   static_cast<float>(best_y) + refined(0, 1));
  return match;
}

Appearance::Match Appearance::find(const Pixels& pixels, const Outline& expected,
                                   std::span<const Outline> taken) const {
  if (rows_ == 0) return {};
  Match best = match(pixels, expected, taken);
  if (best.score < kClearScore) {
    for (const float turn : {-kTurn, kTurn}) {
      Outline turned = expected;
      turned.axis = unit(expected.axis + quarter_turn(expected.axis) * turn);
      const Match other = match(pixels, turned, taken);
      if (other.score > best.score + kTurnCost) best = {other.place, other.score - kTurnCost};
    }
  }
  return best;
}

bool Appearance::is_washed_out(const Pixels& pixels, const Outline& place) const {
  if (rows_ == 0 || !pixels.contains(place.centre)) return false;
  Sprinkle there(pixels, place);
  return there.quantile(1 - kGlareShare) >= glare_ ||
         (there.quantile(1 - kDazzledShare) >= kWhite && brightness_of(pixels) >= kLeastJump * brightness_);
}

}  // namespace scan39::detail
