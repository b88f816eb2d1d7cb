#include "check/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "check/acceptance.hpp"
#include "check/least_squares.hpp"

namespace scan39::detail {
namespace {

/// The ratios of wide to narrow from which a fit starts. Half a step moves no edge by a quarter of a pixel.
constexpr std::array<float, 6> kRatios = {1.9F, 2.15F, 2.4F, 2.7F, 3, 3.4F};

/// Rounds of choosing values and fitting the lattice, and the steps of each towards the least worst error.
constexpr int kRounds = 3;
constexpr int kStepsPerRound = 16;

/// The wide elements before each edge of each pattern.
constexpr auto kWidesBefore = [] {
  std::array<std::array<float, kEdges>, kPatternCount> wides{};
  for (int value = 0; value < kPatternCount; ++value) {
    for (int edge = 1; edge < kEdges; ++edge)
      wides[value][edge] = wides[value][edge - 1] + (is_wide(value, edge - 1) ? 1.0F : 0.0F);
  }
  return wides;
}();

/// What each number of a lattice is multiplied by, to give the place of an edge.
std::array<float, 5> factors_of(int index, int value, int edge) {
  return {1, static_cast<float>(index), static_cast<float>(edge), kWidesBefore[value][edge],
          edge % 2 == 0 ? -0.5F : 0.5F};
}

}  // namespace

float LatticeFitter::error_at(const Lattice& lattice, int index, int value, int edge) const {
  const auto [origin, pitch, narrow, extra, growth] = factors_of(index, value, edge);
  return edges_[index * kEdges + edge] -
         (origin * lattice.origin + pitch * lattice.pitch + narrow * lattice.narrow + extra * lattice.extra +
          growth * lattice.growth);
}

/// Every pattern has the same width, so the characters' outer edges give the pitch before any value is known.
void LatticeFitter::guess_from_ends() {
  NormalEquations<4> line;
  for (std::size_t index = 0; index < characters_.size(); ++index) {
    line.add({1, static_cast<float>(index), 0, edges_[index * kEdges] - edges_[0]}, 1);
    line.add({1, static_cast<float>(index), 1, edges_[index * kEdges + kElements] - edges_[0]}, 1);
  }
  std::array<float, 3> solution{};
  line.eliminate(3);
  line.solve(3, solution);
  const auto [origin, pitch, width] = solution;
  float least = std::numeric_limits<float>::max();
  for (const float ratio : kRatios) {
    const float narrow = width / (6 + 3 * ratio);
    const Lattice guess{edges_[0] + origin, pitch, narrow, (ratio - 1) * narrow};
    const float squares = choose_values(guess);
    if (!(squares < least)) continue;
    least = squares;
    lattice_ = guess;
  }
}

float LatticeFitter::choose_values(const Lattice& lattice) {
  float sum = 0;
  for (int index = 0; index < std::ssize(characters_); ++index) {
    std::array<float, kPatternCount> merits{};
    for (int value = 0; value < kPatternCount; ++value) {
      for (int edge = 0; edge < kEdges; ++edge) {
        const float error = error_at(lattice, index, value, edge);
        merits[value] -= error * error;
      }
    }
    characters_[index] = winner_of(merits);
    sum -= merits[characters_[index].value];
  }
  return sum;
}

/// Weighted least squares for the change of the lattice, which keeps the sums small enough for floats.
void LatticeFitter::solve() {
  NormalEquations<6> equations;
  for (int at = 0; at < std::ssize(edges_); ++at) {
    const int index = at / kEdges;
    const int value = characters_[index].value;
    const auto [a, b, c, d, e] = factors_of(index, value, at % kEdges);
    equations.add({a, b, c, d, e, error_at(lattice_, index, value, at % kEdges)}, weights_[at]);
  }
  std::array<float, 5> change{};
  equations.eliminate(5);
  equations.solve(5, change);
  lattice_ = {lattice_.origin + change[0], lattice_.pitch + change[1], lattice_.narrow + change[2],
              lattice_.extra + change[3], lattice_.growth + change[4]};
}

/// Lawson's method: each step multiplies the weight of an edge by its error, and so turns to the worst ones.
float LatticeFitter::minimise_worst_error(int steps) {
  constexpr float kLeastFactor = 0.02F;  // Keeps the equations solvable when some edges fit exactly.
  weights_.assign(edges_.size(), 1);
  Lattice best = lattice_;
  float least_worst = std::numeric_limits<float>::max();
  for (int step = 0; step < steps; ++step) {
    solve();
    float worst = 0;
    float heaviest = 0;
    for (int at = 0; at < std::ssize(edges_); ++at) {
      const float error =
          std::abs(error_at(lattice_, at / kEdges, characters_[at / kEdges].value, at % kEdges));
      worst = std::max(worst, error);
      heaviest = std::max(heaviest, weights_[at] *= error + kLeastFactor);
    }
    for (float& weight : weights_) weight /= heaviest;
    if (!(worst < least_worst)) continue;
    least_worst = worst;
    best = lattice_;
  }
  lattice_ = best;
  return least_worst;
}

/// Where X is near a whole pixel, all edges round alike and leave the lattice loose. A rival may then fit
/// another lattice as well as the winner fits this one.
bool LatticeFitter::has_lattice_with(int index, int rival) {
  const Lattice fitted = lattice_;
  const int winner = std::exchange(characters_[index].value, rival);
  const float worst = minimise_worst_error(kStepsPerRound);
  characters_[index].value = winner;
  lattice_ = fitted;
  return worst <= kAcceptance.most_snap;
}

bool LatticeFitter::fit(std::span<const float> edges) {
  edges_ = edges;
  characters_.resize(edges.size() / kEdges);
  guess_from_ends();
  float worst = std::numeric_limits<float>::max();
  for (int round = 0; round < kRounds && worst > kAcceptance.most_snap; ++round) {
    choose_values(lattice_);
    minimise_worst_error(1);
    choose_values(lattice_);
    worst = minimise_worst_error(kStepsPerRound);
  }
  const bool snapped = worst <= kAcceptance.most_snap;
  if (!snapped &&
      !(worst <= std::min(kAcceptance.most_double_snap, kAcceptance.most_snap_share * lattice_.extra)))
    return false;
  const float unit =
      kAcceptance.snap_lead * (snapped ? 1 : 2) * (1 + kAcceptance.shortness(characters_.size()));
  for (int index = 0; index < std::ssize(characters_); ++index) {
    std::array<float, kPatternCount> merits{};
    for (int value = 0; value < kPatternCount; ++value) {
      for (int edge = 0; edge < kEdges; ++edge)
        merits[value] = std::min(merits[value], -std::abs(error_at(lattice_, index, value, edge)));
    }
    const Winner winner = winner_of(merits);
    characters_[index] = {winner.value, (winner.lead - merits[winner.value] - worst) / unit};
    if (!snapped || worst <= kAcceptance.exact_snap) continue;
    for (int rival = 0; rival < kPatternCount; ++rival) {
      if (rival != winner.value && -merits[rival] < kAcceptance.least_hopeless_snap &&
          has_lattice_with(index, rival))
        characters_[index].lead = 0;
    }
  }
  return true;
}

void LatticeFitter::spell(const PixelRow& row, const Path& path, Spelling& spelling) const {
  spelling.path = &path;
  spelling.print = {.ratio = 1 + lattice_.extra / lattice_.narrow,
                    .growth = lattice_.growth / lattice_.narrow};
  spelling.light_bars = row.light_bars();
  spelling.paper = {row.paper()[0] / lattice_.narrow, row.paper()[1] / lattice_.narrow};
  // Whole pixels would show any bar that followed.
  spelling.ends = {true, true};
  spelling.characters.clear();
  const auto column_of = [&](float pixels) { return path.column_of(row.place_of(pixels)); };
  for (const Winner& character : characters_) {
    const float start = lattice_.origin + lattice_.pitch * static_cast<float>(spelling.count());
    // By its middle, since a path ends its columns at the ends of the ribbon.
    const float middle = column_of(start + lattice_.character_width() / 2);
    const float half = lattice_.character_width() / 2 / path.step();
    spelling.characters.push_back({{middle - half, middle + half}, character});
  }
}

}  // namespace scan39::detail
