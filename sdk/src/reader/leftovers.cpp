#include "reader/leftovers.hpp"

#include <algorithm>
#include <span>

#include "locate/cell_kernels.hpp"

namespace scan39::detail {
namespace {

/// The shortest symbol and the quiet zone before it, in Rhythm::spacing.
constexpr float kShortestNeighbour = 32;
/// The usual gap between the bars of stacked labels, in Rhythm::spacing.
constexpr float kStackGap = 2;

/// Bars of more than this half height, in cells, make a region of their own.
constexpr float kHighBars = 2;

void add_rest_of_region(const Candidate& read, std::vector<Region>& regions) {
  const Region& whole = read.region;
  for (const float side : {-1.0F, 1.0F}) {
    const auto reach = [&](const Station& end) { return side * dot(end.centre - whole.centre, whole.axis); };
    const float taken = std::max({reach(read.verdict.first), reach(read.verdict.last), -whole.width / 2});
    if (whole.width / 2 - taken < kShortestNeighbour * read.ribbon.rhythm.spacing) continue;
    Region& rest = regions.emplace_back(whole);
    rest.width = whole.width / 2 - taken;
    rest.centre = whole.centre + whole.axis * (side * (taken + rest.width / 2));
  }
}

/// A small region on the bars at `station`.
Region region_at(const Station& station, const Candidate& read) {
  Region region({station.centre, quarter_turn(unit(station.down)) * -1,
                 kShortestNeighbour * read.ribbon.rhythm.spacing, 2 * length(station.down)},
                read.region.level);
  region.priority = read.region.priority;
  region.axis = unit(read.verdict.last.centre - read.verdict.first.centre);
  return region;
}

/// Where the next label would be, to each side.
void add_neighbours(const Candidate& read, std::vector<Region>& regions) {
  const Verdict& verdict = read.verdict;
  const Point step =
      unit(verdict.last.centre - verdict.first.centre) * (kShortestNeighbour * read.ribbon.rhythm.spacing);
  regions.push_back(region_at({verdict.first.centre - step, verdict.first.down}, read));
  regions.push_back(region_at({verdict.last.centre + step, verdict.last.down}, read));
}

/// Where the next label of a stack would be, above and below. The locator's cells are too coarse to part
/// them.
void add_stacked(const Candidate& read, std::vector<Region>& regions) {
  const Station middle = blend(read.verdict.first, read.verdict.last, 0.5F);
  const float cell = kCellSize / Pyramid::scale_of(read.region.level);
  const float half_height = length(middle.down);
  // A region that is no higher than its bars has held no other label, unless those are too low to show.
  if (read.region.agreement > 0 && read.region.height / 2 < half_height + cell &&
      half_height > kHighBars * cell && !read.ribbon.at_seam)
    return;
  const Point step = middle.down * 2 + unit(middle.down) * (kStackGap * read.ribbon.rhythm.spacing);
  for (const float side : {-1.0F, 1.0F}) {
    // The first third, since a stack's labels may differ in length and mostly begin in line.
    const Station start =
        blend(read.verdict.first, read.verdict.last, read.verdict.backwards ? 0.67F : 0.33F);
    regions.push_back(region_at({start.centre + step * side, middle.down}, read));
  }
}

void add_rest_of_ribbon(const Candidate& read, std::vector<Region>& regions) {
  const Station& first = read.verdict.first;
  const Station& last = read.verdict.last;
  const Point axis = last.centre - first.centre;
  const auto is_beyond = [&](const Station& station) {
    return dot(station.centre - first.centre, axis) < 0 || dot(station.centre - last.centre, axis) > 0;
  };
  const std::vector<Station>& stations = read.ribbon.stations;
  // One station beyond the symbol is its own quiet zone, or the label's edge.
  for (int index = 1; index < read.ribbon.bar_stations(); ++index) {
    const Station& station = stations[index];
    const Station& next = stations[index + 1];
    if (is_beyond(station) && is_beyond(next)) regions.push_back(region_at(blend(station, next, 0.5F), read));
  }
}

}  // namespace

void add_leftovers(const Candidate& read, std::vector<Region>& regions) {
  const std::size_t before = regions.size();
  add_rest_of_ribbon(read, regions);
  add_rest_of_region(read, regions);
  if (regions.size() > before || read.region.in_row) add_neighbours(read, regions);
  for (Region& region : std::span(regions).subspan(before)) region.in_row = true;
  add_stacked(read, regions);
  for (Region& region : std::span(regions).subspan(before)) region.beside_symbol = true;
}

}  // namespace scan39::detail
