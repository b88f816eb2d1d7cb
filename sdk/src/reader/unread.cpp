#include "reader/unread.hpp"

#include <cmath>

namespace scan39::detail {
namespace {

/// A ribbon is cut off when the frame ends within this share of its margin: about the next station.
constexpr float kCutOffReach = 0.45F;
/// Blur merges bars, so their spacing, and with it the margin, comes out too long.
constexpr float kBlurredCutOffReach = 0.3F;
/// Grey levels of the paper below which a picture is dark.
constexpr float kDarkPaper = 50;
/// Pixels from bar to space below which narrow elements are under a pixel, merged or not.
constexpr float kSmallSpacing = 3.2F;
/// Blurred edges take more than this share of the distance from bar to space, and more than so many pixels.
constexpr float kBlurredShare = 0.36F;
constexpr float kBlurredPixels = 4;

/// A share of the way from the outermost bars at one end through the margin.
Station beyond(const Ribbon& ribbon, bool last, float share) {
  const int outermost = last ? ribbon.bar_stations() : 1;
  return blend(ribbon.stations[outermost], ribbon.stations[outermost + (last ? 1 : -1)], share);
}

bool is_blurred(const Ribbon& ribbon) {
  const float share = ribbon.rhythm.edge_share;
  return share > kBlurredShare && share * ribbon.rhythm.spacing > kBlurredPixels;
}

bool is_cut_off(const Pyramid& pyramid, const Ribbon& ribbon, bool last) {
  const float reach = is_blurred(ribbon) ? kBlurredCutOffReach : kCutOffReach;
  return !pyramid.contains(beyond(ribbon, last, reach).centre);
}

Station end_of(const Pyramid& pyramid, const Ribbon& ribbon, bool last) {
  if (!is_cut_off(pyramid, ribbon, last)) return ribbon.reach(last ? ribbon.bar_stations() : 1);
  float share = 0;
  for (int halving = 1; halving <= 5; ++halving) {
    const float further = share + std::ldexp(kCutOffReach, -halving);
    if (pyramid.contains(beyond(ribbon, last, further).centre)) share = further;
  }
  return beyond(ribbon, last, share);
}

}  // namespace

Corners outline_of(const Pyramid& pyramid, const Ribbon& ribbon) {
  return corners_between(end_of(pyramid, ribbon, false), end_of(pyramid, ribbon, true));
}

Hint hint_for(const Pyramid& pyramid, const Candidate& candidate) {
  const Ribbon& ribbon = candidate.ribbon;
  const bool cut_off = is_cut_off(pyramid, ribbon, false) || is_cut_off(pyramid, ribbon, true);
  if (cut_off && !candidate.verdict.is_framed()) return Hint::cut_off;
  if (ribbon.rhythm.brightness < kDarkPaper) return Hint::too_dark;
  if (candidate.verdict.covered) return Hint::covered;
  if (ribbon.rhythm.spacing < kSmallSpacing) return Hint::too_small;
  return is_blurred(ribbon) ? Hint::blurred : Hint::unknown;
}

Hint hint_for_washed_out(const Ribbon& ribbon) {
  if (ribbon.rhythm.brightness < kDarkPaper) return Hint::too_dark;
  return is_blurred(ribbon) ? Hint::blurred : Hint::too_small;
}

}  // namespace scan39::detail
