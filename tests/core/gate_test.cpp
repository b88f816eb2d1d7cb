// What the gate turns away, and what it must not.

#include "score/gate.hpp"

#include "core/stages.hpp"

namespace scan39::testing {
namespace {

using namespace detail;

struct Located {
  explicit Located(const scenes::Scene& scene) : image(scenes::render(scene)) {
    pyramid.reset(luma_of(image.view()));
    Locator().locate(pyramid, workers, regions);
  }

  /// The regions that pass.
  std::vector<Region> sifted() {
    std::vector<Region> kept = regions;
    Gate().sift(pyramid, workers, kept);
    return kept;
  }

  scenes::Image image;
  Workers workers{1};
  Pyramid pyramid;
  std::vector<Region> regions;
};

scenes::Scene clutter(std::uint64_t seed) {
  return {.width = 1280,
          .height = 720,
          .ground = {.boxes = 12, .lettering = 10, .gratings = 3, .seed = seed},
          .camera = {.noise = 2}};
}

TEST(Gate, TurnsMostOfLetteringAndGratingsAway) {
  std::size_t located = 0;
  std::size_t passed = 0;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    Located seen(clutter(seed));
    located += seen.regions.size();
    passed += seen.sifted().size();
  }
  EXPECT_GT(located, 40U);
  EXPECT_LT(passed, located / 4);
}

TEST(Gate, PassesBarsOfAnySizeAngleBlurAndSymbology) {
  scenes::Random random(1);
  for (int index = 0; index < 60; ++index) {
    scenes::Label label{.text = random.text(5),
                        .height = random.uniform(6, 30),
                        .inverted = random.chance(0.2F),
                        .pose = {.narrow = random.uniform(1.2F, 5), .angle = random.uniform(0, 360)}};
    while (index % 3 == 0 && label.elements.size() < 59)
      label.elements.push_back(static_cast<float>(random.integer(1, 4)));
    const scenes::Scene scene =
        scene_of(label, {.defocus = label.pose.narrow * random.uniform(0.2F, 0.8F), .noise = 2});
    const Outline bars(scenes::corners_of(scene.labels[0]));
    EXPECT_TRUE(std::ranges::any_of(Located(scene).sifted(), [&](const Region& region) {
      return bars.contains(region.centre);
    })) << index;
  }
}

TEST(Gate, KeepsEveryRegionThatIsExpectedForAnotherReason) {
  Located seen(clutter(5));
  for (Region& region : seen.regions) region.located = false;
  EXPECT_TRUE(std::ranges::equal(seen.sifted(), seen.regions, {}, &Region::centre, &Region::centre));
}

}  // namespace
}  // namespace scan39::testing
