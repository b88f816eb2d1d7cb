#include "reader/hint.hpp"

namespace scan39::detail {
namespace {

/// A ribbon is cut off when the frame ends within this share of its margin: about the next station.
constexpr float kCutOffReach = 0.45F;
/// Grey levels of the paper below which a picture is dark.
constexpr float kDarkPaper = 50;
/// Pixels from bar to space below which narrow elements are under a pixel, merged or not.
constexpr float kSmallSpacing = 3.2F;
/// Blurred edges take more than this share of the distance from bar to space, and more than so many pixels.
constexpr float kBlurredShare = 0.36F;
constexpr float kBlurredPixels = 4;

}  // namespace

Hint hint_for(const Pyramid& pyramid, const Ribbon& ribbon) {
  const std::vector<Station>& stations = ribbon.stations;
  if (!pyramid.contains(blend(stations[1], stations.front(), kCutOffReach).centre) ||
      !pyramid.contains(blend(stations[stations.size() - 2], stations.back(), kCutOffReach).centre)) {
    return Hint::cut_off;
  }
  if (ribbon.rhythm.brightness < kDarkPaper) return Hint::too_dark;
  if (ribbon.rhythm.spacing < kSmallSpacing) return Hint::too_small;
  const float share = ribbon.rhythm.edge_share;
  return share > kBlurredShare && share * ribbon.rhythm.spacing > kBlurredPixels ? Hint::blurred
                                                                                 : Hint::unknown;
}

}  // namespace scan39::detail
