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

/// The grey that a quarter of the frame exceeds. The median would jump when a label that fills the frame
/// goes.
int brightness_of(const Luma& picture) {
  const Point right{static_cast<float>(picture.width), 0};
  const Point down{0, static_cast<float>(picture.height)};
  Greys greys = greys_in(picture, midpoint(right, down), right, down);
  constexpr int kRank = kSamples * kSamples * 3 / 4;
  std::ranges::nth_element(greys, greys.begin() + kRank);
  return greys[kRank];
}

}  // namespace

void Dazzle::note_good_light(const Pixels& pixels) { good_grey_ = brightness_of(pixels.pyramid->frame()); }

bool Dazzle::hides(const Outline& place, const Pixels& pixels) const {
  if (!pixels.contains(place.centre)) return false;
  const Luma& picture = pixels.pyramid->frame();
  const Greys greys = greys_in(picture, place.centre - pixels.origin, place.axis * place.width,
                               quarter_turn(place.axis) * place.height);
  const auto white = std::ranges::count_if(greys, [](int grey) { return grey >= kWhite; });
  return static_cast<float>(white) >= kLeastWhiteShare * static_cast<float>(greys.size()) &&
         static_cast<float>(brightness_of(picture)) >= kLeastJump * static_cast<float>(good_grey_);
}

}  // namespace scan39::detail
