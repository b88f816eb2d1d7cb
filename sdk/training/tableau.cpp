#include "tableau.hpp"

#include <algorithm>

#include "camera.hpp"
#include "common/families.hpp"
#include "common/foreign.hpp"
#include "image/luma.hpp"
#include "scenery.hpp"
#include "support/rects.hpp"
#include "swatch.hpp"

namespace scan39::training {
namespace {

using namespace detail;

/// The share of other symbologies and textures among the labels.
constexpr float kStrangers = 0.45F;

/// Of a swatch whose middle lies at `centre`, and each of whose pixels has become `right` long.
Tableau::Label label_of(const Swatch& swatch, Point centre, Point right) {
  const Inking& inking = swatch.inking;
  const float scale = length(right);
  const auto width = static_cast<float>(swatch.image.width);
  const float sigma = std::hypot(scale * swatch.sigma, scale > 1 ? 0.4F * scale : 0);
  return {inking.kind == Kind::code39 ? code39_kind(scale * inking.narrow, sigma) : inking.kind,
          {centre + right * ((inking.first + inking.last - width) / 2), unit(right),
           scale * (inking.last - inking.first), scale * swatch.height + 2},
          {centre, unit(right), scale * width, scale * static_cast<float>(swatch.image.height)}};
}

Point middle_of(const scenes::Image& image) {
  return Point{static_cast<float>(image.width), static_cast<float>(image.height)} * 0.5F;
}

/// Turned and enlarged.
void paste(Dice& dice, const Swatch& swatch, Tableau& tableau) {
  const float angle = dice.chance(0.3F) ? dice.normal(0.1F) : dice.uniform(0, 6.3F);
  const float scale = dice.scale(1, dice.chance(0.7F) ? 1.3F : 2.5F);
  scenes::Image& image = tableau.image;
  const Point centre{middle_of(image).x * dice.uniform(0.4F, 1.6F),
                     middle_of(image).y * dice.uniform(0.2F, 1.8F)};
  const Outline& paper =
      tableau.labels.emplace_back(label_of(swatch, centre, Point{std::cos(angle), std::sin(angle)} * scale))
          .paper;
  const Luma source = luma_of(swatch.image.view());
  const Rect box = common(box_around(paper.corners()), {0, 0, image.width, image.height});
  for (int y = box.y; y < bottom_of(box); ++y) {
    for (int x = box.x; x < right_of(box); ++x) {
      const Point place{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F};
      if (paper.contains(place))
        image.pixels[y * image.width + x] = static_cast<std::uint8_t>(
            rounded(interpolate(source, middle_of(swatch.image) + paper.local(place) * (1 / scale))));
    }
  }
}

Tableau draw_family(Dice& dice) {
  const std::span families = bench::families();
  bench::Shot shot =
      bench::shot_of(families[dice.integer(0, static_cast<int>(families.size()) - 1)], dice.bits());
  // Long labels take long to draw, and show nothing more.
  shot.label.text.resize(std::min<std::size_t>(shot.label.text.size(), dice.integer(4, 8)));
  if (dice.chance(0.2F) && shot.stacked.empty()) shot.label.elements = bench::foreign_elements(dice);
  shot.label.elements.resize(std::min<std::size_t>(shot.label.elements.size(), 71));
  const scenes::Scene scene = bench::close_up(shot);
  Tableau tableau{scenes::render(scene)};
  const float sigma = std::hypot(shot.camera.defocus, 0.29F * length(shot.camera.smear));
  for (const scenes::Label& label : scene.labels) {
    const Outline bars(scenes::corners_of(label));
    const float margin = 3 * label.pose.narrow;
    tableau.labels.push_back(
        {label.elements.empty() ? code39_kind(label.pose.narrow, sigma) : Kind::other_symbology,
         {bars.centre, bars.axis, bars.width, bars.height + 3},
         {bars.centre, bars.axis, bars.width + 6 * margin,
          bars.height + (scene.labels.size() > 1 ? 3 : 2 * margin)}});
  }
  return tableau;
}

}  // namespace

const Tableau::Label* Tableau::label_at(Point place) const {
  const auto found = std::find_if(labels.rbegin(), labels.rend(),
                                  [&](const Label& label) { return label.paper.contains(place); });
  return found == labels.rend() ? nullptr : &*found;
}

std::optional<Kind> Tableau::kind_at(Point place) const {
  const Label* label = label_at(place);
  if (label == nullptr) return Kind::texture;
  return label->bars.contains(place) ? std::optional(label->kind) : std::nullopt;
}

Tableau draw_tableau(Dice& dice, float scenery) {
  constexpr float kFamilies = 0.07F;
  if (dice.chance(scenery)) {
    Tableau tableau{draw_scenery(dice, 384, 256)};
    for (int count = dice.integer(0, 2); count > 0; --count)
      paste(dice, draw_swatch(dice, kStrangers), tableau);
    return tableau;
  }
  if (dice.chance(kFamilies)) return draw_family(dice);
  const Swatch swatch = draw_swatch(dice, kStrangers);
  return {swatch.image, {label_of(swatch, middle_of(swatch.image), {1, 0})}};
}

}  // namespace scan39::training
