#include "ribbon/tracer.hpp"

#include <algorithm>
#include <cmath>

#include "ribbon/bar_ends.hpp"
#include "support/census.hpp"

namespace scan39::detail {
namespace {

/// Rows of a patch once the height is known.
constexpr int kMarchRows = 16;
/// The same beyond a break, where there is mostly nothing.
constexpr int kBreakRows = 8;
/// And where noise all but hides the bars, or only a seam parts them from the next label.
constexpr int kFaintRows = 32;
/// Columns from station to station: few while the ribbon's direction is unknown, then most of a patch.
constexpr std::array<float, 3> kStrides = {10, 16, 26};
/// Stations that give the direction ahead. More would not follow a crease.
constexpr int kAxisStations = 5;
/// Columns without bars that the march crosses: glare or a finger over three characters.
constexpr float kLongestBreak = 80;
/// Columns beyond the outermost stations: the rest of the bars, a quiet zone and what may follow it.
constexpr float kMargin = 64;
/// A narrow element is at most this many columns.
constexpr float kColumnsPerNarrow = 1.6F;
constexpr float kStandardGap = 5;  // narrow elements

/// The least coherence of the first station, of any other, and of their mean.
constexpr float kLeastFirstCoherence = 0.5F;
constexpr float kLeastCoherence = 0.45F;
constexpr float kLeastMeanCoherence = 0.65F;
/// A station this much less coherent than the ribbon's best is lettering beyond a quiet zone, or a blot to
/// step over. Lowering it cuts creased labels short.
constexpr float kMostCoherenceDrop = 0.4F;
/// The weave of cloth is taken for noise and allowed for, and then reaches almost this mean.
constexpr float kLeastFaintCoherence = 0.69F;
/// Ribbons lower than this many spacings are mostly lines of lettering, which is less coherent than bars
/// and has ragged ends: each station must do better, and the usual change of height, in spacings, be small.
constexpr float kLowRibbon = 4.8F;
constexpr float kLeastLowCoherence = 0.88F;
constexpr float kLeastLowMeanCoherence = 0.94F;
constexpr float kMostRaggedness = 0.25F;
/// From this coherence a low ribbon may be as ragged as it likes.
constexpr float kCleanCoherence = 0.975F;
/// The least Finding::spread, and the least strength as a share of the first station's: a deep shadow's.
constexpr float kLeastSpread = 0.3F;
constexpr float kLeastStrength = 0.1F;

/// The least Ribbon::substance. Two in five ribbons on scenery have less, and none of 2,500 that were read.
constexpr float kLeastSubstance = 1.3F;

constexpr Effort kEffortPerStation = 1.5F;

/// Bars of less than this share of the expected height are something else.
constexpr float kLeastHeightShare = 0.5F;
/// Half the height, in columns, beyond which the ends of the bars are not sought.
constexpr float kTallestHalf = 400;
/// Until they are seen the expected height grows by this factor, which keeps a patch's core inside what is
/// known to be bars.
constexpr float kFirstGrowth = 1.4F;
constexpr int kMostFirstPatches = 10;
/// A lane is sought in so many of them, below the first coherence and above that likeness of neighbouring
/// rows. It is taken from the second coherence.
constexpr int kMostLanes = 3;
constexpr float kMixedCoherence = 0.95F;
constexpr float kLeastLaneLikeness = 0.75F;
constexpr float kLeastLaneCoherence = 0.9F;

/// Past a break it may be another label, or a grating, unless its height is the same to this share and its
/// slant to this cosine.
constexpr float kSameHeight = 0.25F;
constexpr float kSameSlant = 0.99F;
/// So may the next station of a low ribbon, whose ground lies close by, if it has less than this share of the
/// strength or more than this many times the height.
constexpr float kGroundStrength = 0.4F;
constexpr float kGroundHeight = 1.5F;
/// A ribbon crosses no break before it has this many stations, so lettering is given up early.
constexpr std::size_t kProvenStations = 2;
constexpr std::size_t kProvenLowStations = 4;

/// The way in which a region goes on at a station: square to the bars there, unless it is sheared.
Point axis_of(const Region& region, const Station& station) {
  return region.axis == region.along ? quarter_turn(unit(station.down)) * -1 : region.axis;
}

/// Finds the ends of the bars by looking further until both are seen. Turns the region along them.
std::optional<Finding> find_first(const Pyramid& pyramid, Region& region, StationFinder& finder) {
  const Visit visit(Stage::first_station);
  const float half = std::clamp(0.35F * region.height, 2 * finder.step(), 8 * finder.step());
  Station expected{region.centre, quarter_turn(region.along) * half};
  for (int attempt = 0, lanes = 0; attempt < kMostFirstPatches; ++attempt) {
    Finding finding = finder.find(expected, axis_of(region, expected), kMostPatchRows);
    // Rows that are each like the next, and not all alike, cross a seam, a caption or the end of sheared
    // bars.
    const bool is_mixed = finding.coherence < kMixedCoherence && finding.likeness > kLeastLaneLikeness &&
                          finding.spread >= kLeastSpread;
    if (const auto lane = is_mixed && lanes++ < kMostLanes ? finder.lane() : std::nullopt) {
      const Finding in_lane = finder.find(lane->first, lane->second, kMostPatchRows);
      if (in_lane.coherence > std::max(finding.coherence, kLeastLaneCoherence) &&
          in_lane.spread >= kLeastSpread) {
        finding = in_lane;
        region.axis = lane->second;
      }
    }
    if (finding.coherence < kLeastFirstCoherence || finding.spread < kLeastSpread) break;
    // Rows far from the middle lose the bars when the patch is a little askew, so ends that are seen from one
    // that had to be turned may be none.
    const bool was_turned = std::abs(cross(unit(expected.down), finding.station.down)) > finder.step() / 2 &&
                            finding.coherence < kMixedCoherence && attempt == 0;
    expected = finding.station;
    if (was_turned) continue;
    const bool top_ends = finding.top_seen || !pyramid.contains(expected.top());
    const bool bottom_ends = finding.bottom_seen || !pyramid.contains(expected.bottom());
    if ((top_ends && bottom_ends) || length(expected.down) > kTallestHalf * finder.step())
      return visit.pass_if(std::optional(finding));
    expected.down = expected.down * kFirstGrowth;
  }
  return std::nullopt;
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

void Tracer::march(const Pyramid& pyramid, const Region& region, const Coverage& taken, StationFinder& finder,
                   float direction) {
  const float strength = found_.back().strength;
  const bool faint = found_.back().faint;
  const float longest_break = std::max(kLongestBreak, kColumnsPerNarrow * max_gap_ + 2 * kStrides.back());
  float columns = 0;
  float clearest = std::ranges::max(found_, {}, &Finding::coherence).coherence;
  for (const std::size_t most = found_.size() + reach_; columns < longest_break;) {
    fell_short_ |= found_.size() == most;
    if (found_.size() == most) return;
    const Station last = found_.back().station;
    const Point square = quarter_turn(unit(last.down)) * -direction;
    const Point ahead = axis_ahead(axis_of(region, last) * direction);
    const bool after_break = columns > kStrides.back();
    columns += kStrides[std::min(found_.size() - 1 + (columns > 0 ? 2 : 0), kStrides.size() - 1)];
    const Station expected{
        last.centre + ahead * (columns * finder.step() / std::max(0.5F, dot(ahead, square))), last.down};
    if (!pyramid.contains(expected.centre) || taken.contains(expected.centre)) return;
    // A label that has waited for the matcher must not share a ribbon with the one that went before it.
    if (region.waited > 0 && length(expected.centre - region.centre) > region.width / 2) return;

    Finding finding = finder.find(expected, ahead * direction,
                                  faint || found_.back().at_seam ? kFaintRows
                                  : after_break                  ? kBreakRows
                                                                 : kMarchRows);
    effort_ += kEffortPerStation;
    finding.station = keep_inside(pyramid.frame(), finding.station);
    const float height_share = length(finding.station.down) / length(expected.down);
    const float least_coherence =
        std::max(low_ ? kLeastLowCoherence : kLeastCoherence, clearest - kMostCoherenceDrop);
    const bool bars = finding.coherence >= least_coherence && finding.spread >= kLeastSpread &&
                      finding.strength >= kLeastStrength * strength && height_share >= kLeastHeightShare;

    const bool same = std::abs(height_share - 1) < kSameHeight &&
                      dot(unit(finding.station.down), unit(last.down)) > kSameSlant;
    const bool may_be_ground =
        after_break ||
        (low_ && (finding.strength < kGroundStrength * strength || height_share > kGroundHeight));
    if (!bars || (may_be_ground && !same)) {
      if (found_.size() < (low_ ? kProvenLowStations : kProvenStations) &&
          columns > (low_ ? 0 : kStrides.back()))
        return;
      continue;
    }
    raggedness_ += std::abs(length(finding.station.down) - length(last.down));
    finding.station = keep_inside(pyramid.frame(), keep_near(finding, expected));
    found_.push_back(finding);
    clearest = std::max(clearest, finding.coherence);
    columns = 0;
  }
}

/// Sets how coherent the findings are, and returns whether that is enough.
bool Tracer::rate(Ribbon& ribbon) const {
  const auto count = static_cast<float>(found_.size());
  ribbon.coherence = 0;
  for (const Finding& finding : found_) ribbon.coherence += finding.coherence / count;
  if (!low_) return ribbon.coherence >= (ribbon.faint ? kLeastFaintCoherence : kLeastMeanCoherence);
  const float raggedness = 2 * raggedness_ / (count - 1) / ribbon.rhythm.spacing;
  return ribbon.coherence >= kCleanCoherence ||
         (ribbon.coherence >= kLeastLowMeanCoherence && raggedness <= kMostRaggedness);
}

bool Tracer::trace(const Pyramid& pyramid, const Region& region, const Coverage& taken, std::size_t reach,
                   Ribbon& ribbon) {
  reach_ = reach;
  effort_ = 0;
  if (trace_from(pyramid, region, taken, ribbon)) return true;
  // The middle of a large, clean region may be a blot, or the space between two labels. Slim bars may
  // lie in either half of its cells.
  if (grating_ || !region.is_long_and_clean()) return false;
  return std::ranges::any_of(std::array{-0.45F, 0.55F}, [&](float share) {
    Region beside = region;
    const float aside = share * kCellSize / 2 / Pyramid::scale_of(region.level);
    beside.centre =
        region.centre + region.axis * (share * region.width / 2) + quarter_turn(region.axis) * aside;
    return !taken.contains(beside.centre) && trace_from(pyramid, beside, taken, ribbon);
  });
}

bool Tracer::trace_from(const Pyramid& pyramid, Region region, const Coverage& taken, Ribbon& ribbon) {
  const std::optional<Rhythm> rhythm = measure_rhythm(pyramid, region);
  grating_ = rhythm && rhythm->even;
  effort_ += kEffortPerStation * (rhythm && !grating_ ? 4 : 1);
  if (!rhythm || grating_) return false;
  StationFinder finder(pyramid, *rhythm);
  const std::optional<Finding> first = find_first(pyramid, region, finder);
  if (!first) return false;
  low_ = 2 * length(first->station.down) < kLowRibbon * rhythm->spacing;
  if (low_ && first->coherence < kLeastLowCoherence) return false;
  const Visit visit(Stage::march);
  raggedness_ = 0;
  fell_short_ = false;
  found_.assign(1, *first);
  found_[0].station = keep_inside(pyramid.frame(), first->station);
  march(pyramid, region, taken, finder, -1);
  std::reverse(found_.begin(), found_.end());
  march(pyramid, region, taken, finder, 1);
  ribbon.rhythm = *rhythm;
  ribbon.faint = first->faint;
  ribbon.at_seam = std::ranges::any_of(found_, &Finding::at_seam);
  if (found_.size() < 2 || !rate(ribbon)) return false;

  ribbon.stations.clear();
  for (const Finding& finding : found_) ribbon.stations.push_back(finding.station);
  smooth_outline(ribbon.stations, scratch_);
  // Gaps beyond the standard's need wider quiet zones.
  const float wider = 2 * kColumnsPerNarrow * std::max(0.0F, max_gap_ - kStandardGap);
  extend_outline(ribbon.stations, (kMargin + wider) * finder.step(), kAxisStations);
  return visit.pass_if(ribbon.substance() >= kLeastSubstance);
}

}  // namespace scan39::detail
