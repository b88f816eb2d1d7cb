#pragma once

#include "core/shots.hpp"
#include "locate/locator.hpp"
#include "ribbon/tracer.hpp"
#include "score/window.hpp"

namespace scan39::testing {

/// In narrow elements, as the default options allow.
inline constexpr float kMaxGap = 6.2F;

/// A scene as far as the tracer takes it.
struct Traced {
  explicit Traced(scenes::Scene drawn) : scene(std::move(drawn)), image(scenes::render(scene)) {
    detail::Workers workers(1);
    std::vector<detail::Region> regions;
    detail::Coverage nothing;
    pyramid.reset(detail::luma_of(image.view()));
    nothing.reset(image.width, image.height);
    detail::Locator().locate(pyramid, workers, regions);
    detail::Tracer tracer(kMaxGap);
    for (const detail::Region& region : regions) {
      detail::Ribbon ribbon;
      if (tracer.trace(pyramid, region, nothing, detail::Tracer::kFullReach, ribbon))
        ribbons.push_back(ribbon);
    }
  }

  scenes::Scene scene;
  scenes::Image image;
  detail::Pyramid pyramid;
  /// One for each region that gave any, the most promising first.
  std::vector<detail::Ribbon> ribbons;
};

/// The strip of one label, which runs from the left of the picture to its right.
struct Flattened : Traced {
  explicit Flattened(const scenes::Label& label, const scenes::Camera& camera = {.noise = 2})
      : Traced(scene_of(label, camera)) {
    detail::Ribbon& ribbon = ribbons.at(0);
    if (ribbon.stations.front().centre.x > ribbon.stations.back().centre.x) {
      std::ranges::reverse(ribbon.stations);
      for (detail::Station& station : ribbon.stations) station.down = {-station.down.x, -station.down.y};
    }
    strip.flatten(pyramid, ribbon, false);
  }

  /// Where a character of a flat, upright label lies. The start character is number 0.
  [[nodiscard]] detail::Place place_of(int character) const {
    const scenes::Label& label = scene.labels[0];
    const float width = (6 + 3 * label.ratio) * label.pose.narrow;
    const float left = scenes::corners_of(label)[0].x + label.growth / 2 * label.pose.narrow +
                       static_cast<float>(character) * (width + label.gap * label.pose.narrow);
    return {strip.path().column_of({left, label.pose.centre.y}),
            strip.path().column_of({left + width, label.pose.centre.y})};
  }

  detail::Strip strip;
};

}  // namespace scan39::testing
