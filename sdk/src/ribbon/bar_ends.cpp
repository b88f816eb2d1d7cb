#include "ribbon/bar_ends.hpp"

#include <algorithm>
#include <cmath>

#include "support/median.hpp"

namespace scan39::detail {
namespace {

/// The most that the height changes from one station to the next, as a factor.
constexpr float kMostGrowth = 1.15F;
/// A station with less than this inside the frame, in half heights, is left as it is.
constexpr float kLeastInside = 0.02F;

}  // namespace

Station keep_near(const Finding& finding, const Station& expected) {
  const Point down = unit(finding.station.down);
  const float half = length(expected.down);
  if (finding.top_seen && finding.bottom_seen) {
    const float kept = std::clamp(length(finding.station.down), half / kMostGrowth, half * kMostGrowth);
    // When they disagree with the height, the end that is nearer to where it was expected is believed.
    const float top_error = dot(finding.station.top() - expected.top(), down);
    const float bottom_error = dot(finding.station.bottom() - expected.bottom(), down);
    return {std::abs(top_error) < std::abs(bottom_error) ? finding.station.top() + down * kept
                                                         : finding.station.bottom() - down * kept,
            down * kept};
  }
  const Point grown = down * (half * std::sqrt(kMostGrowth));
  if (finding.top_seen) return {finding.station.top() + grown, grown};
  if (finding.bottom_seen) return {finding.station.bottom() - grown, grown};
  return {expected.centre, grown};
}

Station keep_inside(const Luma& frame, const Station& station) {
  const auto width = static_cast<float>(frame.width);
  const auto height = static_cast<float>(frame.height);
  const bool upright = std::abs(station.down.y) > std::abs(station.down.x);
  const float centre = upright ? station.centre.y : station.centre.x;
  const float down = upright ? station.down.y : station.down.x;
  const float to_start = -centre / down;
  const float to_end = ((upright ? height : width) - centre) / down;
  const float top = std::max(-1.0F, std::min(to_start, to_end));
  const float bottom = std::min(1.0F, std::max(to_start, to_end));
  if (!(bottom - top > kLeastInside)) return station;
  return {station.centre + station.down * ((top + bottom) / 2), station.down * ((bottom - top) / 2)};
}

void smooth_outline(std::vector<Station>& stations, std::vector<float>& scratch) {
  const int count = static_cast<int>(stations.size());
  if (count < 3) return;
  const Point axis = unit(stations.back().centre - stations.front().centre);
  for (const float side : {-1.0F, 1.0F}) {
    const auto end = [&](int i) { return stations[i].centre + stations[i].down * side; };
    scratch.clear();
    for (int i = 0; i + count / 2 < count; ++i) {
      const Point chord = end(i + count / 2) - end(i);
      scratch.push_back(cross(axis, chord) / std::max(1.0F, dot(axis, chord)));
    }
    const Point edge = unit(axis + quarter_turn(axis) * median_of(scratch));
    scratch.clear();
    for (int i = 0; i < count; ++i) scratch.push_back(cross(edge, end(i) - end(0)));
    for (int i = 0; i < count; ++i) {
      const int middle = std::clamp(i, 1, count - 2);
      const Point down = unit(stations[i].down);
      const float offset = median_of(scratch[middle - 1], scratch[middle], scratch[middle + 1]) - scratch[i];
      const float most = length(stations[i].down);
      const Point move = down * (std::clamp(offset / std::max(0.5F, cross(edge, down)), -most, most) / 2);
      stations[i] = {stations[i].centre + move, stations[i].down + move * side};
    }
  }
}

void extend_outline(std::vector<Station>& stations, float margin, std::size_t base) {
  base = std::min(base, stations.size() - 1);
  const auto beyond = [&](const Station& outer, const Station& inner) {
    return Station{outer.centre + unit(outer.centre - inner.centre) * margin, outer.down};
  };
  const Station before = beyond(stations.front(), stations[base]);
  stations.push_back(beyond(stations.back(), stations[stations.size() - 1 - base]));
  stations.insert(stations.begin(), before);
}

}  // namespace scan39::detail
