#include "locate/region_grower.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>

#include "locate/shear.hpp"
#include "locate/walk.hpp"
#include "support/census.hpp"

namespace scan39::detail {
namespace {

/// A run that scores less, of 126, starts a region only if it goes on.
constexpr int kStrongScore = 76;
/// Slim bars are not sought at coarser levels, which can therefore ask for more.
constexpr int kStrongCoarseScore = 100;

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
constexpr float kLeastCoarseEvidence = 2;
constexpr float kLeastSlimEvidence = 1.4F;

/// A region of this score and of so many cells may be a run that crosses a sheared label. Trying weaker,
/// coarser, higher and shorter ones finds no more labels, and doubles the time for growing regions.
constexpr int kLeastCrossingScore = 60;
constexpr int kCoarsestCrossingLevel = 1;
constexpr float kShortestCrossing = 4;
constexpr float kHighestCrossing = 3;
constexpr float kLongestCrossing = 12;

/// A long region that agrees this well keeps its cells to itself.
constexpr float kCleanAgreement = 0.7F;

/// Agreement counts most: wood grain and the tracks of a circuit board make larger regions than a sticker
/// does.
float priority_of(const Region& cells, float agreement) {
  const float squared = agreement * agreement;
  return squared * squared * cells.width / 2 * std::sqrt(cells.height / 2);
}

bool is_promising(const CellMap& map, const Region& cells, CellMap::Summary summary) {
  const int level = cells.level;
  const float evidence = summary.agreement * summary.agreement * cells.width;
  // Along the columns, slim bars may straddle two of them from end to end.
  const bool is_upright = std::abs(cells.axis.x) < kAlongRows;
  const bool slim = cells.height < (is_upright ? 3.0F : 2.0F) && cells.axis == cells.along;
  const float least_fine = slim ? kLeastSlimEvidence : kLeastEvidence;
  if (!summary.faint && evidence < (level > 0 ? kLeastCoarseEvidence : least_fine)) return false;
  const auto reaches = [&](const Shape& shape) {
    return cells.width >= shape.length && cells.height >= shape.height &&
           summary.agreement >= shape.agreement;
  };
  return std::ranges::any_of(kShapes, reaches) ||
         (level == 0 && !summary.faint &&
          reaches(std::abs(cells.axis.y) < kAlongRows ? kSlimRowShape : kSlimShape) &&
          (cells.height > 2 || map.blank_share(cells, summary.energy) <= kMostBlankShare)) ||
         (summary.faint && reaches(kFaintShape)) || (level > 0 && reaches(kTexturedShape));
}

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

/// Calls `visit(first, end)` for the cells of each row inside a region, which is in cells, grown by `margin`.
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
    visit(map.cell(static_cast<int>(left + 0.99F), row), map.cell(static_cast<int>(right) + 1, row));
  }
}

/// Takes the runs inside a region and a cell around it, so that they start no other.
void erase(CellMap& map, const Region& region) {
  for_each_row(map, region, {1, 0.5F}, [runs = map.runs()](int first, int end) {
    // Most rows have a few cells, for which a mask is quicker than a call.
    constexpr int kFew = 16;
    static constexpr auto kMasks = [] {
      std::array<std::uint8_t, std::size_t{2} * kFew> masks{};
      std::fill(masks.begin() + kFew, masks.end(), 0xFF);
      return masks;
    }();
    if (end - first > kFew) return std::fill(runs + first, runs + end, 0);
    std::array<std::uint8_t, kFew> kept;
    std::transform(runs + first, runs + first + kFew, kMasks.begin() + kFew - (end - first), kept.begin(),
                   std::bit_and{});
    std::ranges::copy(kept, runs + first);
  });
}

/// Gives 1 for the cells whose runs score `least`, and point about as `run` does.
auto runs_like(const CellMap& map, std::uint8_t run, int least) {
  // A bit for its direction, and for each of the two beside it.
  const unsigned directions = 0x383U << direction_of(run) | 0x383U >> (kDirections - direction_of(run));
  return [runs = map.runs(), directions, least_run = (least + 3) / 4 * 8](int cell) {
    return directions >> direction_of(runs[cell]) & (runs[cell] >= least_run ? 1U : 0U);
  };
}

/// Gives a region in cells its agreement, and returns whether it is worth a look at the pixels.
bool rate(const CellMap& map, Region& cells) {
  if (cells.width < kSlimShape.length) return false;
  const CellMap::Summary summary = map.summarise(cells);
  cells.agreement = summary.agreement;
  return is_promising(map, cells, summary);
}

}  // namespace

void RegionGrower::collect_seeds(CellMap& map, int strong) {
  const std::uint8_t* const runs = map.runs();
  std::span peaks = map.peaks();
  // Most are weak and alone. They are dropped without a branch, which could not be foretold.
  std::size_t kept = 0;
  for (const std::int32_t peak : peaks) {
    peaks[kept] = peak;
    kept += map.least_end(peak) + std::max(0, score_of(runs[peak]) + 1 - strong) > 0 ? 1 : 0;
  }
  peaks = peaks.first(kept);
  Visit(Stage::cells, 0).pass(peaks.size());
  // A counting sort.
  const auto rank_of = [&](int cell) { return 31 - (runs[cell] >> 3); };
  std::array<int, 33> starts{};
  for (const std::int32_t peak : peaks) ++starts[rank_of(peak) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  seeds_.resize(peaks.size());
  for (const std::int32_t peak : peaks) seeds_[starts[rank_of(peak)]++] = peak;
}

/// Returns the region, in cells, if it is worth a look at the pixels.
std::optional<Region> RegionGrower::grow_one(CellMap& map, int seed, int level) {
  const std::uint8_t run = map.runs()[seed];
  const Region start({map.centre_of(seed), map.gradient_direction(seed), 0, 0}, level);
  // Across the bars' ends the score falls off; the lettering beyond them is left out.
  const auto scores_nearly_as_well = runs_like(map, run, score_of(run) * 2 / 3);
  Region whole = start;
  whole.height = span_of<0, 3>(map, whole.centre, quarter_turn(start.along), scores_nearly_as_well);
  whole.width = span_of<2, 8>(map, whole.centre, start.along, runs_like(map, run, 1));
  Region cells = whole;
  if (level <= kCoarsestCrossingLevel && score_of(run) >= kLeastCrossingScore &&
      whole.height <= kHighestCrossing && whole.width >= kShortestCrossing && whole.width <= kLongestCrossing)
    follow_shear(map, cells);
  bool is_kept = rate(map, cells);
  if (!is_kept && score_of(run) >= kCoreScore) {
    cells = start;
    cells.height = whole.height;
    cells.width = span_of<0, 6>(map, cells.centre, start.along, scores_nearly_as_well);
    is_kept = rate(map, cells);
  }
  erase(map, whole);
  if (!is_kept) return std::nullopt;
  if (cells.axis != cells.along) erase(map, cells);
  // Scraps at the border of clean bars would otherwise follow those as if they were sheared.
  if (cells.agreement >= kCleanAgreement && cells.width > kLongestCrossing)
    for_each_row(map, cells, {}, [&](int first, int end) { map.claim(first, end); });
  cells.located = true;
  cells.priority = priority_of(cells, cells.agreement);
  return cells;
}

void RegionGrower::grow(CellMap& map, int level) {
  const Visit visit(Stage::growing, 0);
  regions_.clear();
  const auto cell = static_cast<float>(kCellSize << level);
  const int strong = level == 0 ? kStrongScore : kStrongCoarseScore;
  collect_seeds(map, strong);
  for (const int seed : seeds_) {
    const std::uint8_t run = map.runs()[seed];
    if (run == 0 || (score_of(run) < strong && !map.run_goes_on(seed))) continue;
    visit.enter(1);
    const std::optional<Region> cells = visit.pass_if(grow_one(map, seed, level));
    if (!cells) continue;
    Region& region = regions_.emplace_back(*cells);
    region.centre = region.centre * cell;
    region.width *= cell;
    region.height *= cell;
  }
}

}  // namespace scan39::detail
