#include "locate/shear.hpp"

#include <algorithm>
#include <numbers>
#include <optional>

#include "locate/walk.hpp"

namespace scan39::detail {
namespace {

constexpr float kBearing = std::numbers::pi_v<float> / CellMap::kBearings;
/// The shears that are tried, in bearings: from 20 to 60 degrees.
constexpr std::array kShears = {-12, -10, -8, -6, -4, 4, 6, 8, 10, 12};
/// Nearer to its middle than so many cells, a region agrees in every direction.
constexpr int kInner = 3;
/// The agreement of both sides together must be this, and this many times that along the run. Shears within a
/// share of the best are averaged.
constexpr float kLeastAgreement = 0.6F * kFullAgreement;
constexpr float kShearedOverSquare = 1.6F;
constexpr float kNearlyBest = 0.7F;
/// Low labels fill too little of their cells to reach this.
constexpr float kHopelessAgreement = 1.2F * kFullAgreement;
/// The agreement of the cell where a run crosses such a label, with half of each neighbour's. Lowering it
/// only costs time.
constexpr float kLeastCrossing = 0.85F * kFullAgreement;

/// How far cells agree with bars across one direction, up to kFullAgreement.
class Gauge {
 public:
  Gauge(const CellMap& map, Point along)
      : slants_(map.slants()), twice_{along.x * along.x - along.y * along.y, 2 * along.x * along.y} {}

  [[nodiscard]] float at(int cell) const { return of(slants_[cell]); }

  /// The mean on the better side of a cell, and what the other adds to that.
  [[nodiscard]] float around(int cell, const CellMap::Line& line) const {
    const auto side = [&](int sign) {
      int slant = 0;
      for (int steps = kInner; steps <= CellMap::kLineReach; ++steps)
        slant += slants_[cell + sign * line[steps]];
      return of(slant);
    };
    const float forth = side(1);
    const float back = side(-1);
    return std::max({forth, back, forth + back}) * (1.0F / (CellMap::kLineReach - kInner + 1));
  }

 private:
  [[nodiscard]] float of(int slant) const {
    return dot({static_cast<float>(cosine_of(slant)), static_cast<float>(sine_of(slant))}, twice_);
  }

  const Slant* slants_;
  Point twice_;
};

/// Where a run crosses a low label: at the cells that agree best, if they agree enough.
std::optional<Point> find_crossing(const CellMap& map, const Gauge& gauge, const Region& cells) {
  std::array<float, 2 * kInner + 3> agreements{};
  const auto place_of = [&](int index) {
    return cells.centre + cells.along * static_cast<float>(index - kInner - 1);
  };
  for (int i = 0; i < std::ssize(agreements); ++i) agreements[i] = gauge.at(map.cell_at(place_of(i)));
  int crossing = 0;
  float clearest = 0;
  for (int i = 1; i + 1 < std::ssize(agreements); ++i) {
    const float clarity = agreements[i] + (agreements[i - 1] + agreements[i + 1]) / 2;
    crossing = clarity > clearest ? i : crossing;
    clearest = std::max(clearest, clarity);
  }
  if (clearest < kLeastCrossing) return std::nullopt;
  return place_of(crossing);
}

}  // namespace

void follow_shear(const CellMap& map, Region& cells) {
  const Gauge gauge(map, cells.along);
  const std::optional<Point> crossing = find_crossing(map, gauge, cells);
  if (!crossing) return;
  const int cell = map.cell_at(*crossing);
  const auto bearing = static_cast<int>(std::lrint(angle_of(cells.along) / kBearing));
  // A label that the run does not leave agrees too well along it for any shear to do better.
  const float least = std::max(kLeastAgreement, kShearedOverSquare * gauge.around(cell, map.line(bearing)));
  if (least > kHopelessAgreement) return;
  std::array<float, kShears.size()> means{};
  for (std::size_t i = 0; i < kShears.size(); ++i)
    means[i] = gauge.around(cell, map.line(bearing + kShears[i]));
  const float best = std::ranges::max(means);
  if (best <= least) return;
  float shear = 0;
  float weights = 0;
  for (std::size_t i = 0; i < kShears.size(); ++i) {
    const float weight = std::max(0.0F, means[i] - kNearlyBest * best);
    shear += weight * static_cast<float>(kShears[i]);
    weights += weight;
  }
  const float angle = kBearing * (static_cast<float>(bearing) + shear / weights);
  cells.axis = {std::cos(angle), std::sin(angle)};
  cells.centre = *crossing;
  cells.width = span_of<2, 8>(map, cells.centre, cells.axis,
                              [&](int other) { return gauge.at(other) > kLeastAgreement / 2 ? 1U : 0U; });
  cells.height = std::min(cells.height, 2.0F);
}

}  // namespace scan39::detail
