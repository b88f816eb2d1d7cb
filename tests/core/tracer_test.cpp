// The ribbons that the tracer lays over bars.

#include "core/stages.hpp"
#include "support/vector2.hpp"

namespace scan39::testing {
namespace {

using namespace detail;

/// Those that saw bars.
std::span<const Station> bar_stations(const Ribbon& ribbon) {
  return std::span(ribbon.stations).subspan(1, ribbon.bar_stations());
}

TEST(Tracer, FindsTheSlantAndBothEndsOfTheBars) {
  for (const float angle : {0.0F, 33.0F, 90.0F, 140.0F}) {
    const Traced traced(scene_of({.text = "RIBBON 39", .caption = true, .pose = {.angle = angle}}));
    const Corners truth = scenes::corners_of(traced.scene.labels[0]);
    const Point down = (truth[3] - truth[0]) * 0.5F;
    for (const Station& station : bar_stations(traced.ribbons.at(0))) {
      EXPECT_NEAR(std::abs(dot(station.down, unit(down))), length(down), 2) << angle;
      EXPECT_NEAR(cross(station.down, unit(down)), 0, 0.5F) << angle;
      EXPECT_NEAR(dot(station.centre - centre_of(truth), unit(down)), 0, 1.5F) << angle;
    }
  }
}

TEST(Tracer, HoldsBothQuietZones) {
  const Traced traced(scene_of({.text = "A LONG RIBBON OF MANY STATIONS"}));
  const Corners truth = scenes::corners_of(traced.scene.labels[0]);
  const std::vector<Station>& stations = traced.ribbons.at(0).stations;
  const float zone = 10 * traced.scene.labels[0].pose.narrow;
  EXPECT_LT(std::min(stations.front().centre.x, stations.back().centre.x), truth[0].x - zone);
  EXPECT_GT(std::max(stations.front().centre.x, stations.back().centre.x), truth[1].x + zone);
}

TEST(Tracer, StaysOnOneLabelOfAShearedStack) {
  for (const float shear : {-35.0F, -20.0F, 25.0F, 40.0F}) {
    const Traced traced(stack_of({"AB123CD", "EF123GH", "IJ123KL", "MN123OQ"}, shear));
    const float pitch = traced.scene.labels[1].pose.centre.y - traced.scene.labels[0].pose.centre.y;
    const auto row_of = [](const Station& station) { return station.centre.y; };
    const auto [top, bottom] = std::ranges::minmax(bar_stations(traced.ribbons.at(0)), {}, row_of);
    EXPECT_LT(row_of(bottom) - row_of(top), pitch / 3) << shear;
  }
}

TEST(Tracer, LaysNoRibbonOnAGrating) {
  scenes::Label label{.text = "NO GRATING"};
  EXPECT_FALSE(Traced(scene_of(label)).ribbons.empty());
  label.elements.assign(119, 1.5F);
  EXPECT_TRUE(Traced(scene_of(label)).ribbons.empty());
}

}  // namespace
}  // namespace scan39::testing
