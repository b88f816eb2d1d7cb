#include "ribbon/tracer.hpp"

#include <algorithm>
#include <cmath>

#include "locate/cell_kernels.hpp"
#include "scan39/limits.hpp"
#include "support/median.hpp"
#include "support/tune.hpp"

namespace scan39::detail {
namespace {

/// Rows of a patch once the height is known.
TUNE(kMarchRows, 16);
/// The same beyond a break, where there is mostly nothing.
TUNE(kBreakRows, 8);
/// Columns from station to station: few while the ribbon's direction is unknown, then most of a patch.
constexpr std::array<float, 3> kStrides = {10, 16, 26};
/// Stations that give the direction ahead. More would not follow a crease.
constexpr int kAxisStations = 5;
/// Columns without bars that the march crosses: glare or a finger over three characters.
TUNE(kLongestBreak, 80);
/// Columns beyond the outermost stations: the rest of the bars, a quiet zone and what may follow it.
constexpr float kMargin = 64;
/// A narrow element is at most this many columns.
constexpr float kColumnsPerNarrow = 1.6F;
constexpr int kMaxStations = 2 * limits::kMaxSymbolLength;

/// The least coherence of the first station, of any other, and of their mean.
TUNE(kLeastFirstCoherence, 0.5F);
TUNE(kLeastCoherence, 0.45F);
TUNE(kLeastMeanCoherence, 0.6F);
/// Ribbons lower than this many spacings are mostly lines of lettering, which is less coherent than bars
/// and has ragged ends: each station must do better, and the usual change of height, in spacings, be small.
TUNE(kLowRibbon, 4.8F);
TUNE(kLeastLowCoherence, 0.88F);
TUNE(kLeastLowMeanCoherence, 0.94F);
TUNE(kMostRaggedness, 0.25F);
/// A low ribbon is doubtful below the first coherence, and any other below the second.
TUNE(kCleanCoherence, 0.975F);
TUNE(kDoubtfulCoherence, 0.8F);
/// The least Finding::spread, and the least strength as a share of the first station's: a deep shadow's.
TUNE(kLeastSpread, 0.3F);
TUNE(kLeastStrength, 0.1F);

constexpr Effort kEffortPerStation = 1.5F;

/// A region this many cells long, with this agreement, is tried at more than its middle.
TUNE(kLongRegion, 20);
TUNE(kCleanRegion, 0.68F);

/// The most that the height changes from one station to the next, as a factor.
constexpr float kMostGrowth = 1.15F;
/// Bars of less than this share of the expected height are something else.
TUNE(kLeastHeightShare, 0.5F);
/// Half the height, in columns, beyond which the ends of the bars are not sought.
constexpr float kTallestHalf = 400;

/// Finds the ends of the bars by looking further until both are seen.
std::optional<Finding> find_first(const Pyramid& pyramid, const Region& region, StationFinder& finder) {
  const float half = std::clamp(0.7F * region.half_height, 2 * finder.step(), 8 * finder.step());
  Station expected{region.centre, quarter_turn(region.along) * half};
  for (int attempt = 0; attempt < 10; ++attempt) {
    Finding finding = finder.find(expected, quarter_turn(unit(expected.down)) * -1, StationFinder::kMaxRows);
    DBG(3, "  first %.0f,%.0f half %.1f seen %d%d coh %.2f spread %.2f\n", finding.station.centre.x,
        finding.station.centre.y, length(finding.station.down), finding.top_seen, finding.bottom_seen,
        finding.coherence, finding.spread);
    if (finding.coherence < kLeastFirstCoherence || finding.spread < kLeastSpread) break;
    expected = finding.station;
    const bool top_ends = finding.top_seen || !pyramid.contains(expected.top());
    const bool bottom_ends = finding.bottom_seen || !pyramid.contains(expected.bottom());
    if ((top_ends && bottom_ends) || length(expected.down) > kTallestHalf * finder.step()) return finding;
    // The core stays inside what is known to be bars.
    expected.down = expected.down * 1.4F;
  }
  return std::nullopt;
}

/// The finding's station, kept near the expected height. An end that was not seen follows the other.
Station settle(const Finding& finding, const Station& expected) {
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

/// Beyond the frame its border is repeated, which looks like bars that never end.
Station clip(const Pyramid& pyramid, const Station& station) {
  const auto width = static_cast<float>(pyramid.frame().width);
  const auto height = static_cast<float>(pyramid.frame().height);
  const bool upright = std::abs(station.down.y) > std::abs(station.down.x);
  const float centre = upright ? station.centre.y : station.centre.x;
  const float down = upright ? station.down.y : station.down.x;
  const float to_start = -centre / down;
  const float to_end = ((upright ? height : width) - centre) / down;
  const float top = std::max(-1.0F, std::min(to_start, to_end));
  const float bottom = std::min(1.0F, std::max(to_start, to_end));
  if (!(bottom - top > 0.02F)) return station;
  return {station.centre + station.down * ((top + bottom) / 2), station.down * ((bottom - top) / 2)};
}

}  // namespace

Point Tracer::axis_ahead(Point fallback) const {
  const std::size_t count = std::min<std::size_t>(found_.size(), kAxisStations);
  if (count < 2) return fallback;
  // The least squares slope of the last centres against their order.
  Point slope;
  for (std::size_t i = 0; i < count; ++i) {
    const Point centre = found_[found_.size() - count + i].station.centre - found_.back().station.centre;
    slope = slope + centre * (static_cast<float>(i) - static_cast<float>(count - 1) / 2);
  }
  // A short base is drawn towards the square direction, which is right without perspective.
  return count == 2 ? unit(unit(slope) + fallback * 0.5F) : unit(slope);
}

void Tracer::march(const Pyramid& pyramid, const Coverage& taken, StationFinder& finder, float direction) {
  const float strength = found_.back().strength;
  const float longest_break = std::max(kLongestBreak, kColumnsPerNarrow * max_gap_ + 2 * kStrides.back());
  float columns = 0;
  while (found_.size() < kMaxStations && columns < longest_break) {
    const Station last = found_.back().station;
    const Point square = quarter_turn(unit(last.down)) * -direction;
    const Point ahead = axis_ahead(square);
    const bool after_break = columns > kStrides.back();
    columns += kStrides[std::min(found_.size() - 1 + (columns > 0 ? 2 : 0), kStrides.size() - 1)];
    const Station expected{
        last.centre + ahead * (columns * finder.step() / std::max(0.5F, dot(ahead, square))), last.down};
    if (!pyramid.contains(expected.centre) || taken.contains(expected.centre)) return;

    Finding finding = finder.find(expected, ahead * direction, after_break ? kBreakRows : kMarchRows);
    effort_ += kEffortPerStation;
    finding.station = clip(pyramid, finding.station);
    const float height_share = length(finding.station.down) / length(expected.down);
    const bool bars = finding.coherence >= (low_ ? kLeastLowCoherence : kLeastCoherence) &&
                      finding.spread >= kLeastSpread && finding.strength >= kLeastStrength * strength &&
                      height_share >= kLeastHeightShare;
    // Past a break it may be another label, or a grating, unless it is as high and as upright.
    const bool same =
        std::abs(height_share - 1) < 0.25F && dot(unit(finding.station.down), unit(last.down)) > 0.99F;
    DBG(3, "  station %.0f,%.0f half %.1f ang %.1f seen %d%d coh %.2f spread %.2f strength %.1f -> %d\n",
        finding.station.centre.x, finding.station.centre.y, length(finding.station.down),
        std::atan2(-finding.station.down.x, finding.station.down.y) * 57.3, finding.top_seen,
        finding.bottom_seen, finding.coherence, finding.spread, finding.strength,
        bars && (!after_break || same));
    if (!bars || (after_break && !same)) {
      // Lettering is given up early: a symbol has bars beside its first station on one side at least.
      if (found_.size() < (low_ ? 4 : 2) && columns > (low_ ? 0 : kStrides.back())) return;
      continue;
    }
    raggedness_ += std::abs(length(finding.station.down) - length(last.down));
    finding.station = clip(pyramid, settle(finding, expected));
    found_.push_back(finding);
    columns = 0;
  }
}

/// A blot at the end of a bar, or lettering that touches it, misleads one station. Each end of the bars
/// takes the median of its own offset from a straight line and its neighbours'.
void Tracer::smooth(std::vector<Station>& stations) {
  const int count = static_cast<int>(stations.size());
  if (count < 3) return;
  const Point axis = unit(stations.back().centre - stations.front().centre);
  for (const float side : {-1.0F, 1.0F}) {
    const auto end = [&](int i) { return stations[i].centre + stations[i].down * side; };
    scratch_.clear();
    for (int i = 0; i + count / 2 < count; ++i) {
      const Point chord = end(i + count / 2) - end(i);
      scratch_.push_back(cross(axis, chord) / std::max(1.0F, dot(axis, chord)));
    }
    const Point edge = unit(axis + quarter_turn(axis) * median_of(scratch_));
    ends_.clear();
    for (int i = 0; i < count; ++i) ends_.push_back(cross(edge, end(i) - end(0)));
    for (int i = 0; i < count; ++i) {
      const int middle = std::clamp(i, 1, count - 2);
      const Point down = unit(stations[i].down);
      const float offset = median_of(ends_[middle - 1], ends_[middle], ends_[middle + 1]) - ends_[i];
      const float most = length(stations[i].down);
      const Point move = down * (std::clamp(offset / std::max(0.5F, cross(edge, down)), -most, most) / 2);
      stations[i] = {stations[i].centre + move, stations[i].down + move * side};
    }
  }
}

bool Tracer::trace(const Pyramid& pyramid, const Region& region, const Coverage& taken, Ribbon& ribbon) {
  effort_ = 0;
  if (trace_from(pyramid, region, taken, ribbon)) return true;
  // The middle of a large, clean region may be a blot, or the space between two labels.
  const float cell = kCellSize / Pyramid::scale_of(region.level);
  if (grating_ || region.half_length < kLongRegion * cell / 2 || region.half_height < cell ||
      region.agreement < kCleanRegion)
    return false;
  return std::ranges::any_of(std::array{-0.45F, 0.55F}, [&](float share) {
    Region beside = region;
    beside.centre = region.centre + region.along * (share * region.half_length);
    return !taken.contains(beside.centre) && trace_from(pyramid, beside, taken, ribbon);
  });
}

bool Tracer::trace_from(const Pyramid& pyramid, const Region& region, const Coverage& taken, Ribbon& ribbon) {
  const std::optional<Rhythm> rhythm = measure_rhythm(pyramid, region);
  grating_ = rhythm && rhythm->even;
  effort_ += kEffortPerStation * (rhythm && !grating_ ? 4 : 1);
  if (!rhythm || grating_) return false;
  StationFinder finder(pyramid, rhythm->spacing);
  const std::optional<Finding> first = find_first(pyramid, region, finder);
  if (!first) return false;
  low_ = 2 * length(first->station.down) < kLowRibbon * rhythm->spacing;
  if (low_ && first->coherence < kLeastLowCoherence) return false;
  raggedness_ = 0;
  found_.assign(1, *first);
  found_[0].station = clip(pyramid, first->station);
  march(pyramid, taken, finder, -1);
  std::reverse(found_.begin(), found_.end());
  march(pyramid, taken, finder, 1);
  if (found_.size() < 2) return false;

  ribbon.rhythm = *rhythm;
  ribbon.coherence = 0;

  ribbon.faint = first->faint;
  ribbon.stations.clear();
  for (const Finding& finding : found_) {
    ribbon.coherence += finding.coherence / static_cast<float>(found_.size());
    ribbon.stations.push_back(finding.station);
  }
  DBG(2, " ribbon stations %zu coh %.2f spacing %.2f\n", found_.size(), ribbon.coherence, rhythm->spacing);
  const float raggedness = 2 * raggedness_ / static_cast<float>(found_.size() - 1) / rhythm->spacing;
  DBG(2, " ragged %.2f low %d\n", raggedness, low_);
  if (ribbon.coherence < (low_ ? kLeastLowMeanCoherence : kLeastMeanCoherence) ||
      (low_ && ribbon.coherence < kCleanCoherence && raggedness > kMostRaggedness))
    return false;
  ribbon.doubtful = low_ ? ribbon.coherence < kCleanCoherence || found_.size() < 4
                         : ribbon.coherence < kDoubtfulCoherence && !ribbon.faint;
  smooth(ribbon.stations);

  const float margin = (kMargin + 2 * kColumnsPerNarrow * std::max(0.0F, max_gap_ - 5)) * finder.step();
  const std::size_t base = std::min<std::size_t>(found_.size() - 1, kAxisStations);
  const auto beyond = [&](const Station& outer, const Station& inner) {
    return Station{outer.centre + unit(outer.centre - inner.centre) * margin, outer.down};
  };
  std::vector<Station>& stations = ribbon.stations;
  const Station before = beyond(stations.front(), stations[base]);
  stations.push_back(beyond(stations.back(), stations[stations.size() - 1 - base]));
  stations.insert(stations.begin(), before);
  for (auto& s : stations) DBG(3, "ST %.1f %.1f %.1f %.1f\n", s.centre.x, s.centre.y, s.down.x, s.down.y);
  return true;
}

}  // namespace scan39::detail
