#include "support/scenes.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "symbology/alphabet.hpp"

namespace scan39::testing {
namespace {

using scenes::Blemish;
using scenes::Image;

int grey_at(const Image& image, Point place) {
  return image.pixels.at(static_cast<std::size_t>(place.y) * image.width + static_cast<std::size_t>(place.x));
}

Point between(Point from, Point to, float share) {
  return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
}

TEST(Scenes, PatternsByRuleEqualTheReadersTable) {
  for (int value = 0; value < detail::kPatternCount; ++value) {
    const std::vector<float> elements = scenes::code39_elements(detail::kAlphabet.substr(value, 1), 3);
    for (int element = 0; element < detail::kElements; ++element) {
      EXPECT_EQ(elements.at(10 + element), detail::is_wide(value, element) ? 3 : 1)
          << detail::kAlphabet[value];
    }
  }
  EXPECT_THROW(scenes::code39_elements("a"), std::invalid_argument);
}

TEST(Scenes, ASeedGivesTheSamePixelsOnEveryPlatform) {
  const scenes::Label label{
      .text = "SEED 39",
      .growth = 0.2F,
      .caption = true,
      .torn_stop = 0.1F,
      .blemishes = {{Blemish::Kind::blot, {0.2F, 0.3F}}, {Blemish::Kind::glare, {0.6F, 0.7F}}},
      .pose = {{160, 100}, 2, 17, 20, 10, 40, 1},
      .seed = 1};
  const Image image =
      scenes::render({320, 200, {0.3F, 3, 2, 1, 2}, {label}, {0.4F, 0.9F, {2, 1}, 1.2F, 2.2F, 3, 3}});
  const auto fnv = [](std::uint32_t hash, std::uint8_t byte) { return (hash ^ byte) * 16777619U; };
  EXPECT_EQ(std::accumulate(image.pixels.begin(), image.pixels.end(), 2166136261U, fnv), 3171248176U);
}

TEST(Scenes, CornersAreWhereTheBarsEnd) {
  for (const scenes::Pose& pose :
       {scenes::Pose{.narrow = 8, .angle = 200}, scenes::Pose{.narrow = 8, .yaw = 35, .pitch = -25},
        scenes::Pose{.narrow = 8, .angle = 70, .pitch = 20, .bend = 80},
        scenes::Pose{.narrow = 8, .creases = 1.5F}}) {
    const scenes::Scene scene =
        scenes::scene_around({.elements = {4, 4, 4, 4, 4}, .height = 20, .pose = pose});
    const Image image = scenes::render(scene);
    const Corners corners = scenes::corners_of(scene.labels[0]);
    for (int corner = 0; corner < 4; ++corner) {
      const Point inside = between(corners[corner], corners[(corner + 2) % 4], 0.02F);
      EXPECT_LT(grey_at(image, inside), 90);
      EXPECT_GT(grey_at(image, between(inside, corners[(corner + 1) % 4], -0.04F)), 170);
      EXPECT_GT(grey_at(image, between(inside, corners[(corner + 3) % 4], -0.04F)), 170);
    }
  }
}

TEST(Scenes, BlurKeepsTheLightAndNoiseHasItsDeviation) {
  scenes::Scene scene = scenes::scene_around({.text = "LIGHT"});
  const auto total = [&](const scenes::Camera& camera) {
    scene.camera = camera;
    const Image image = scenes::render(scene);
    return std::accumulate(image.pixels.begin(), image.pixels.end(), 0.0);
  };
  EXPECT_NEAR(total({.defocus = 2, .smear = {5, 3}, .gamma = 1}) / total({.defocus = 0, .gamma = 1}), 1,
              0.005);

  const Image flat = scenes::render({.ground = {.reflectance = 0.4F}, .camera = {.gamma = 1, .noise = 6}});
  double squares = 0;
  for (const int grey : flat.pixels) squares += (grey - 102) * (grey - 102);
  EXPECT_NEAR(std::sqrt(squares / static_cast<double>(flat.pixels.size())), 6, 0.1);
}

}  // namespace
}  // namespace scan39::testing
