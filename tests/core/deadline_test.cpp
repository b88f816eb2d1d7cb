#include "core/shots.hpp"
#include "reader/frame_scanner.hpp"

namespace scan39::testing {
namespace {

// Two labels in a row share a ribbon, and with no time left only one is matched in a frame.
TEST(Deadline, ALabelThatWaitedGoesFirst) {
  const scenes::Image image =
      scenes::render({720,
                      200,
                      {.reflectance = 0.8F},
                      {{.text = "111", .pose = {{250, 80}}}, {.text = "222", .pose = {{440, 80}}}},
                      {.defocus = 1.7F, .noise = 1}});
  detail::FrameScanner scanner({}, std::make_shared<detail::Workers>(1));
  detail::ScanPlan plan{.deadline = std::chrono::steady_clock::time_point{}};
  const auto first = scanner.scan(image.view(), plan);
  ASSERT_EQ(first.size(), 2);
  ASSERT_FALSE(first[0].raw.empty());
  ASSERT_TRUE(first[1].deferred);

  const std::string other = first[0].raw == "111" ? "222" : "111";
  const detail::Expectation waiting{.corners = first[1].corners, .raw = "", .waited = 1};
  plan.expected = {&waiting, 1};
  EXPECT_EQ(scanner.scan(image.view(), plan).front().raw, other);
}

}  // namespace
}  // namespace scan39::testing
