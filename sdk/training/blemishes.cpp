#include "blemishes.hpp"

#include <algorithm>

namespace scan39::training {
namespace {

/// A band or an ellipse of any grey. Lengths are in pixels.
struct Blemish {
  Point centre;  ///< From the picture's left edge and its middle row.
  float width = 1;
  float height = 1e4F;
  /// Sideways for each pixel down, and for each squared one.
  float slant = 0;
  float curve = 0;
  float softness = 1;
  /// 0 for paper, 1 for ink, and below 0 for glare.
  float darkness = 0;
  float shading = 0;  ///< The change of its darkness from side to side.
  float opacity = 1;
};

float draw_darkness(Dice& dice, bool light_bars) {
  const float kind = dice.uniform(0, 1);
  if (kind < 0.27F) return dice.uniform(0.75F, 1.1F);
  if (kind < 0.57F) return dice.chance(0.4F) ? 0 : dice.uniform(-0.08F, 0.25F);
  if (kind < 0.85F) return dice.uniform(0.15F, 0.85F);
  const float glare = dice.scale(0.1F, 3);
  return light_bars ? 1 + glare : -glare;
}

/// Across the whole height. Most are narrow and upright, since those come nearest to making another
/// character.
Blemish draw_band(Dice& dice, const Swatch& swatch, float blur) {
  const Inking& inking = swatch.inking;
  const float narrow = inking.narrow;
  Blemish band{.centre = {dice.uniform(inking.first - 4 * narrow, inking.last + 4 * narrow), 0},
               .width = narrow * (dice.chance(0.66F) ? dice.uniform(0.6F, 6.5F) : dice.scale(5, 30)),
               .darkness = draw_darkness(dice, swatch.light_bars)};
  const float along_bars =
      swatch.paper.place_of(band.centre.x, -0.5F).x - swatch.paper.place_of(band.centre.x, 0.5F).x;
  const float askew =
      dice.chance(0.1F) ? 0 : dice.normal(dice.chance(0.55F) ? 1.2F : 4);  // X, from end to end
  band.slant = along_bars + askew * narrow / swatch.height;
  band.curve = dice.chance(0.15F) ? dice.normal(4 * narrow) / (swatch.height * swatch.height) : 0;
  band.softness =
      std::max({1.0F, 2.5F * blur * std::min(1.0F, dice.uniform(0, 2)), narrow * dice.maybe(0.4F, 0.5F, 6)});
  band.shading = dice.chance(0.3F) ? dice.normal(0.15F) : 0;
  band.opacity = dice.chance(0.85F) ? 1 : dice.uniform(0.4F, 1);
  if (dice.chance(0.1F)) band.height = swatch.height * dice.uniform(1.1F, 2);
  return band;
}

/// Over a part of the height, or steeply across it, so that other heights show the character.
Blemish draw_spot(Dice& dice, const Swatch& swatch, float blur) {
  Blemish spot = draw_band(dice, swatch, blur);
  if (dice.chance(0.4F)) {
    spot.slant = dice.sign() * dice.scale(0.3F, 4);
    spot.width = swatch.inking.narrow * dice.uniform(0.7F, 3.5F) * std::hypot(1.0F, spot.slant);
    spot.softness = std::max(spot.softness, std::abs(spot.slant));
  } else {
    spot.centre.y = swatch.height * dice.uniform(-0.5F, 0.5F);
    spot.height = swatch.height * dice.uniform(0.1F, 0.6F);
    spot.width = swatch.inking.narrow * dice.scale(1.5F, 20);
  }
  return spot;
}

void paint(const Blemish& blemish, Light& darkness) {
  for (int y = 0; y < darkness.height; ++y) {
    const float down = static_cast<float>(2 * y + 1 - darkness.height) / 2 - blemish.centre.y;
    const float square = 1 - 4 * down * down / (blemish.height * blemish.height);
    if (square <= 0) continue;
    const float half = blemish.width / 2 * std::sqrt(square);
    const float middle = blemish.centre.x + (blemish.slant + blemish.curve * down) * down - 0.5F;
    const float reach = half + blemish.softness / 2;
    const int end = std::min(darkness.width, static_cast<int>(middle + reach) + 1);
    for (int x = std::max(0, static_cast<int>(middle - reach)); x < end; ++x) {
      const float aside = static_cast<float>(x) - middle;
      const float share = std::clamp((reach - std::abs(aside)) / blemish.softness, 0.0F, 1.0F);
      float& value = darkness.row(y)[x];
      value += share * blemish.opacity * (blemish.darkness + blemish.shading * aside / blemish.width - value);
    }
  }
}

}  // namespace

void add_blemishes(Dice& dice, float blur, Swatch& swatch, Light& darkness) {
  for (int spots = dice.chance(0.16F) ? dice.integer(1, 6) : 0; spots > 0; --spots)
    paint(draw_spot(dice, swatch, blur), darkness);
  const int most_bands = 1 + static_cast<int>(swatch.inking.characters.size()) / 3;
  for (int bands = dice.chance(0.58F) ? dice.integer(1, most_bands) : 0; bands > 0; --bands) {
    const Blemish band = draw_band(dice, swatch, blur);
    paint(band, darkness);
    const float middle = swatch.paper.place_of(band.centre.x, 0).x;
    swatch.inking.covers.push_back({middle - band.width / 2, middle + band.width / 2});
  }
}

}  // namespace scan39::training
