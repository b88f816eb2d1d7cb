#include "stream/dazzle.hpp"

#include <algorithm>
#include <array>

namespace scan39::detail {
namespace {

/// Video is white at 235, and compression takes a few levels from that.
constexpr int kWhite = 228;
/// The share of a label's place that must be white. Ink covers half, and its darkest specks may still show.
constexpr float kLeastWhiteShare = 0.8F;
/// The frame's brightness must have risen by this factor. A hand that comes or goes changes it by less.
constexpr float kLeastJump = 1.2F;
/// In grey levels. Paper that a blur or a step of the exposure has lightened stays below this.
constexpr int kGlareOverPaper = 25;
/// From the centre of a label, in its widths: 2 to 7 narrow elements beyond the bars for the usual lengths.
constexpr float kToQuietZone = 0.53F;
/// Samples along each side of the frame or the label. Each may miss the cache.
constexpr int kSamples = 9;

using Greys = std::array<int, std::size_t{kSamples} * kSamples>;

/// Evenly spread over a rectangle. Beyond the picture its border goes on.
Greys greys_in(const Luma& picture, Point centre, Point right, Point down) {
  const auto share = [](int index) { return (static_cast<float>(index) + 0.5F) / kSamples - 0.5F; };
  Greys greys{};
  for (int i = 0; i < std::ssize(greys); ++i)
    greys[i] = static_cast<int>(
        interpolate(picture, centre + right * share(i % kSamples) + down * share(i / kSamples)));
  return greys;
}

Greys greys_in(const Outline& place, const Pixels& pixels) {
  return greys_in(pixels.pyramid->frame(), place.centre - pixels.origin, place.axis * place.width,
                  quarter_turn(place.axis) * place.height);
}

/// The grey that `share` of them stay below.
int quantile_of(Greys greys, float share) {
  const auto rank = static_cast<std::ptrdiff_t>(share * static_cast<float>(greys.size()));
  std::ranges::nth_element(greys, greys.begin() + rank);
  return greys[rank];
}

/// The median would jump when a label that fills the frame goes.
int brightness_of(const Luma& picture) {
  const Point right{static_cast<float>(picture.width), 0};
  const Point down{0, static_cast<float>(picture.height)};
  return quantile_of(greys_in(picture, midpoint(right, down), right, down), 0.75F);
}

}  // namespace

void Dazzle::note_good_light(const Pixels& pixels) { good_grey_ = brightness_of(pixels.pyramid->frame()); }

bool Dazzle::hides(const Outline& place, const Pixels& pixels) const {
  if (!pixels.contains(place.centre)) return false;
  const Greys greys = greys_in(place, pixels);
  const auto white = std::ranges::count_if(greys, [](int grey) { return grey >= kWhite; });
  return static_cast<float>(white) >= kLeastWhiteShare * static_cast<float>(greys.size()) &&
         static_cast<float>(brightness_of(pixels.pyramid->frame())) >=
             kLeastJump * static_cast<float>(good_grey_);
}

int lightest_grey_at(const Outline& place, const Pixels& pixels) {
  // Blur darkens the paper between bars. A reflection that draws near lightens only one quiet zone.
  const auto quiet_zone = [&](float side) {
    const Point point = place.centre + place.axis * (side * kToQuietZone * place.width);
    return static_cast<int>(interpolate(pixels.pyramid->frame(), point - pixels.origin));
  };
  const Outline around(place.centre, place.axis, 2 * place.width, 4 * place.height);
  return std::max({std::min(quiet_zone(-1), quiet_zone(1)), quantile_of(greys_in(place, pixels), 0.8F),
                   quantile_of(greys_in(around, pixels), 0.5F)});
}

bool is_under_glare(const Outline& place, int lightest_grey, const Pixels& pixels) {
  if (!pixels.contains(place.centre)) return false;
  const int glare = std::max(kWhite, lightest_grey + kGlareOverPaper);
  const Greys greys = greys_in(place, pixels);
  return std::ranges::count_if(greys, [&](int grey) { return grey >= glare; }) >= kSamples;
}

}  // namespace scan39::detail
