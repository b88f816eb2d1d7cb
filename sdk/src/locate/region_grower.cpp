#include "locate/region_grower.hpp"

#include <algorithm>
#include <optional>
#include <span>

namespace scan39::detail {
namespace {

/// A run that scores less, of 126, starts a region only if it goes on.
constexpr int kStrongScore = 60;

/// From this score a run is promising by itself, even if the region that grows from it takes in so much else
/// that it is not.
constexpr int kCoreScore = 84;

/// The least region, in cells, that is worth a look at the pixels.
struct Shape {
  float length;
  float height;
  float agreement;
};
/// Lettering makes low regions of middling agreement, so a region must be clean, or else high.
constexpr std::array<Shape, 3> kShapes = {{{5, 2, 0.8F}, {8, 3, 0.68F}, {10, 1, 0.75F}}};
/// Bars so low that they end inside most cells, which only the frame's own pixels show. Where they run
/// along its rows, to within the sine kAlongRows, they fill their cells better.
constexpr Shape kSlimShape = {5, 1, 0.3F};
constexpr Shape kSlimRowShape = {14, 1, 0.6F};
constexpr float kAlongRows = 0.15F;
/// Unlike lettering, they have few blank cells.
constexpr float kMostBlankShare = 0.2F;
/// Bars that noise all but hides.
constexpr Shape kFaintShape = {7, 1, 0.25F};
/// Bars of grain or dots, at a level that is coarse enough to hide most of that.
constexpr Shape kTexturedShape = {7, 2, 0.45F};

/// Whatever its shape, a region's length times its squared agreement must reach this. Three of five regions
/// on scenery fall short, and next to none that lead to a label. Slim bars and coarse levels get by with
/// less.
constexpr float kLeastEvidence = 4.2F;
constexpr float kLeastSlimEvidence = 1.4F;

/// A region of this score and of so many cells may be a run that crosses a sheared label. Trying weaker and
/// shorter ones finds no more labels, and doubles the time for growing regions.
constexpr int kLeastCrossingScore = 52;
constexpr float kShortestCrossing = 4;
constexpr float kLongestCrossing = 12;
/// The tangents of the shears that are tried, about 10 degrees apart, and the cells that show each.
constexpr std::array<float, 10> kShears = {-1.73F, -1.19F, -0.84F, -0.58F, -0.36F,
                                           0.36F,  0.58F,  0.84F,  1.19F,  1.73F};
constexpr int kShearInner = 3;
constexpr int kShearReach = 9;
/// Two cells this far out must agree before the others are looked at.
constexpr int kShearProbe = 4;
/// The agreement of both sides together must be this share of one cell's most, and this many times that along
/// the run. Shears within a share of the best are averaged.
constexpr float kLeastShearedAgreement = 0.6F;
constexpr float kShearedOverSquare = 1.6F;
constexpr float kNearlyBest = 0.7F;
/// The agreement of the cell where a run crosses such a label, with half of each neighbour's. Lowering it
/// only costs time.
constexpr float kLeastCrossing = 0.85F;

/// A long region that agrees this well keeps its cells to itself.
constexpr float kCleanAgreement = 0.7F;

/// Agreement counts most: wood grain and the tracks of a circuit board make larger regions than a sticker
/// does.
float priority_of(const Region& cells, float agreement) {
  const float squared = agreement * agreement;
  return squared * squared * cells.width / 2 * std::sqrt(cells.height / 2);
}

bool is_promising(const Region& cells, CellMap::Summary summary, int level) {
  const float evidence = summary.agreement * summary.agreement * cells.width;
  const bool slim = cells.height < 2 && cells.axis == cells.along;
  if (!summary.faint && evidence < (slim || level > 0 ? kLeastSlimEvidence : kLeastEvidence)) return false;
  const auto reaches = [&](const Shape& shape) {
    return cells.width >= shape.length && cells.height >= shape.height &&
           summary.agreement >= shape.agreement;
  };
  return std::ranges::any_of(kShapes, reaches) ||
         (level == 0 && !summary.faint && summary.blank_share <= kMostBlankShare &&
          reaches(std::abs(cells.axis.y) < kAlongRows ? kSlimRowShape : kSlimShape)) ||
         (summary.faint && reaches(kFaintShape)) || (level > 0 && reaches(kTexturedShape));
}

/// Walks in cells over one map, among the runs that point about one way.
struct Walker {
  CellMap& map;
  int direction;

  [[nodiscard]] int score_at(Point place) const {
    if (place.x < 0 || place.y < 0) return 0;
    const int column = static_cast<int>(place.x);
    const int row = static_cast<int>(place.y);
    if (column >= map.columns() || row >= map.rows()) return 0;
    const std::uint8_t run = map.runs(row)[column];
    return static_cast<unsigned>(direction_of(run) - direction + 1) % kDirections <= 2 ? score_of(run) : 0;
  }

  /// How many steps lead to the last cell that scores `least`, over at most `holes` others in a row.
  [[nodiscard]] float reach(Point from, Point step, int least, int holes) const {
    int last = 0;
    for (int steps = 1; steps <= last + 1 + holes; ++steps) {
      if (score_at(from + step * static_cast<float>(steps)) >= least) last = steps;
    }
    return static_cast<float>(last);
  }
};

/// The cells of each row that lie within `half` of a line through `centre`, measured along `normal`.
class Band {
 public:
  Band(Point centre, Point normal, float half) {
    const float inverse = 1 / (std::abs(normal.x) < 1e-4F ? 1e-4F : normal.x);
    per_row_ = -normal.y * inverse;
    middle_ = centre.x - 0.5F + (0.5F - centre.y) * per_row_;
    half_ = half * std::abs(inverse);
  }
  [[nodiscard]] float left(int row) const { return middle_ + per_row_ * static_cast<float>(row) - half_; }
  [[nodiscard]] float right(int row) const { return left(row) + 2 * half_; }

 private:
  float per_row_;
  float middle_;
  float half_;
};

/// Calls `visit(row, first, end)` for the cells inside a region, which is in cells, grown by `margin`.
template <class Visit>
void for_each_row(const CellMap& map, const Region& region, Point margin, const Visit& visit) {
  const float half_length = region.width / 2 + margin.x;
  const float half_height = region.height / 2 + margin.y;
  const float reach = std::abs(region.axis.y) * half_length + std::abs(region.axis.x) * half_height;
  const Band ends(region.centre, region.axis, half_length);
  const Band sides(region.centre, quarter_turn(region.axis), half_height);
  const int last_row = std::min(map.rows() - 1, static_cast<int>(region.centre.y + reach));
  for (int row = std::max(0, static_cast<int>(region.centre.y - reach)); row <= last_row; ++row) {
    const float left = std::max({0.0F, ends.left(row), sides.left(row)});
    const float right = std::min({static_cast<float>(map.columns() - 1), ends.right(row), sides.right(row)});
    if (left > right) continue;
    visit(row, static_cast<int>(left + 0.99F), static_cast<int>(right) + 1);
  }
}

/// Takes the runs inside a region and a cell around it, so that they start no other.
void erase(CellMap& map, const Region& region) {
  for_each_row(map, region, {1, 0.5F}, [&](int row, int first, int end) {
    std::fill(map.runs(row) + first, map.runs(row) + end, 0);
  });
}

/// What the runs around a seed fill, in cells.
struct Growth {
  /// All that point its way, over small holes.
  Region whole;
  /// The stretch of the seed's own line that scores nearly as well as it does.
  Region core;
};

Growth grow_from(CellMap& map, int column, int row) {
  const std::uint8_t run = map.runs(row)[column];
  const Walker walker{map, direction_of(run)};
  const Region seed({{static_cast<float>(column) + 0.5F, static_cast<float>(row) + 0.5F},
                     map.gradient_direction(column, row, walker.direction),
                     0,
                     0});
  const auto stretch = [&](Point& centre, Point step, int least, int holes) {
    const float forth = walker.reach(centre, step, least, holes);
    const float back = walker.reach(centre, step * -1, least, holes);
    centre = centre + step * ((forth - back) / 2);
    return forth + back + 1;
  };
  Growth growth{seed, seed};
  auto& [whole, core] = growth;
  // Across the bars' ends the score falls off; the lettering beyond them is left out.
  const int nearly_as_well = score_of(run) * 2 / 3;
  core.height = whole.height = stretch(whole.centre, quarter_turn(seed.along), nearly_as_well, 0);
  whole.width = stretch(whole.centre, seed.along, 1, 2);
  if (score_of(run) >= kCoreScore) core.width = stretch(core.centre, seed.along, nearly_as_well, 0);
  return growth;
}

/// The directions of kShears, for bars whose gradient points along x.
const std::array<Point, kShears.size()> kShearAxes = [] {
  std::array<Point, kShears.size()> axes{};
  std::ranges::transform(kShears, axes.begin(), [](float shear) { return unit({1, shear}); });
  return axes;
}();

/// Where a run crosses a low label: at the cells that agree best, if they agree enough.
std::optional<Point> find_crossing(const CellMap& map, const Region& cells) {
  std::array<float, 2 * kShearInner + 3> agreements{};
  const auto place_of = [&](int index) {
    return cells.centre + cells.along * static_cast<float>(index - kShearInner - 1);
  };
  for (int i = 0; i < std::ssize(agreements); ++i) agreements[i] = map.agreement_at(place_of(i), cells.along);
  int crossing = 0;
  float clearest = 0;
  for (int i = 1; i + 1 < std::ssize(agreements); ++i) {
    const float clarity = agreements[i] + (agreements[i - 1] + agreements[i + 1]) / 2;
    crossing = clarity > clearest ? i : crossing;
    clearest = std::max(clearest, clarity);
  }
  if (clearest < kLeastCrossing * kFullAgreement) return std::nullopt;
  return place_of(crossing);
}

/// A sheared label leaves a run after a few cells, and goes on in another direction. If cells that agree with
/// the region's bars do so, this turns the region that way.
void follow_shear(const CellMap& map, Region& cells) {
  const std::optional<Point> crossing = find_crossing(map, cells);
  if (!crossing) return;
  const auto agreement_at = [&](Point axis, int steps) {
    return map.agreement_at(*crossing + axis * static_cast<float>(steps), cells.along);
  };
  constexpr float kLeastCell = kLeastShearedAgreement * kFullAgreement;
  // Near its middle the region agrees in every direction.
  const auto mean_along = [&](Point axis) {
    std::array<float, 2> sides{};
    for (int steps = kShearInner; steps <= kShearReach; ++steps) {
      sides[0] += agreement_at(axis, steps);
      sides[1] += agreement_at(axis, -steps);
    }
    return (std::max(sides[0], sides[1]) + std::max(0.0F, std::min(sides[0], sides[1]))) /
           (kShearReach - kShearInner + 1);
  };

  std::array<float, kShears.size()> means{};
  std::array<Point, kShears.size()> axes{};
  for (std::size_t i = 0; i < kShears.size(); ++i) {
    axes[i] = cells.along * kShearAxes[i].x + quarter_turn(cells.along) * kShearAxes[i].y;
    const auto probe = [&](int steps) {
      return agreement_at(axes[i], steps) + agreement_at(axes[i], steps + 1);
    };
    if (std::max(probe(kShearProbe), probe(-kShearProbe - 1)) >= kLeastCell) means[i] = mean_along(axes[i]);
  }
  const float best = std::ranges::max(means);
  if (best <= kLeastCell || best <= kShearedOverSquare * mean_along(cells.along)) return;
  Point axis;
  for (std::size_t i = 0; i < kShears.size(); ++i)
    axis = axis + axes[i] * std::max(0.0F, means[i] - kNearlyBest * best);
  cells.axis = unit(axis);

  const auto reach = [&](int side) {
    int last = 0;
    for (int steps = 1; steps <= last + 3; ++steps) {
      if (agreement_at(cells.axis, side * steps) > kLeastCell / 2) last = steps;
    }
    return static_cast<float>(last);
  };
  const float forth = reach(1);
  const float back = reach(-1);
  cells.centre = *crossing + cells.axis * ((forth - back) / 2);
  cells.width = forth + back + 1;
  cells.height = std::min(cells.height, 2.0F);
}

}  // namespace

void RegionGrower::collect_seeds(CellMap& map) {
  for (std::vector<Seed>& seeds : seeds_) seeds.clear();
  for (int row = 0; row < map.rows(); ++row) {
    if (!map.has_runs(row)) continue;
    const std::uint8_t* runs = map.runs(row);
    const int peaks = find_peaks(runs, map.columns(), room_for(peaks_, map.columns()));
    for (const std::uint16_t column : std::span(peaks_.data(), peaks)) {
      if (score_of(runs[column]) >= kStrongScore || map.run_goes_on(column, row)) {
        seeds_[runs[column] >> 3].push_back({column, static_cast<std::uint16_t>(row)});
      }
    }
  }
}

/// Returns the region, in cells, if it is worth a look at the pixels.
std::optional<Region> RegionGrower::grow_one(CellMap& map, Seed seed, int level) {
  auto [whole, core] = grow_from(map, seed.column, seed.row);
  const int score = score_of(map.runs(seed.row)[seed.column]);
  erase(map, whole);
  if (score >= kLeastCrossingScore && whole.width >= kShortestCrossing && whole.width <= kLongestCrossing)
    follow_shear(map, whole);
  for (Region cells : {whole, core}) {
    if (cells.width < kSlimShape.length) continue;
    const CellMap::Summary summary = map.summarise(cells);
    if (!is_promising(cells, summary, level)) continue;
    if (cells.axis != cells.along) erase(map, cells);
    // Scraps at the border of clean bars would otherwise follow those as if they were sheared.
    if (summary.agreement >= kCleanAgreement && cells.width > kLongestCrossing)
      for_each_row(map, cells, {}, [&](int row, int first, int end) { map.claim(row, first, end); });
    cells.level = level;
    cells.agreement = summary.agreement;
    cells.priority = priority_of(cells, summary.agreement);
    return cells;
  }
  return std::nullopt;
}

void RegionGrower::grow(CellMap& map, int level) {
  regions_.clear();
  collect_seeds(map);
  const auto cell = static_cast<float>(kCellSize << level);
  for (std::size_t score = seeds_.size(); score-- > 0;) {
    for (const Seed seed : seeds_[score]) {
      if (map.runs(seed.row)[seed.column] == 0) continue;
      const std::optional<Region> cells = grow_one(map, seed, level);
      if (!cells) continue;
      Region& region = regions_.emplace_back(*cells);
      region.centre = region.centre * cell;
      region.width *= cell;
      region.height *= cell;
    }
  }
}

}  // namespace scan39::detail
