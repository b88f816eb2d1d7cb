// What travels with one frame: its region of interest, its token, and the place of its symbols.

#include <gtest/gtest.h>

#include "scan39/scan39.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;

constexpr Rect kLeft{0, 0, 300, 120};
constexpr Rect kRight{300, 0, 300, 120};

const scenes::Image& two_labels() {
  static const scenes::Image kImage = scenes::render(
      {600, 120, {}, {{.text = "LEFT", .pose = {{150, 60}}}, {.text = "RIGHT", .pose = {{450, 60}}}}});
  return kImage;
}

void add_messages(const StreamResult& result, std::vector<Event>& messages) {
  for (const Event& event : result.events) {
    if (event.kind == EventKind::message) messages.push_back(event);
  }
}

TEST(FrameDetails, ARegionOfInterestTakesThePlaceOfTheOption) {
  Reader reader({.roi = kLeft});
  const FrameView frame = two_labels().view();
  EXPECT_EQ(texts_of(reader.read(frame.with_roi(kRight))), Texts{"RIGHT"});
  EXPECT_EQ(texts_of(reader.read(frame)), Texts{"LEFT"});
  EXPECT_THROW(static_cast<void>(frame.with_roi({400, 0, 300, 120})), Error);
  EXPECT_FALSE(frame.with_roi(kRight).crop(kLeft).roi());
}

TEST(FrameDetails, ALabelIsReportedOnceWhileTheRegionMovesAroundIt) {
  StreamDecoder decoder;
  std::vector<Event> messages;
  for (int frame = 0; frame < 60; ++frame) {
    const Rect roi = frame < 40 ? Rect{frame % 8 * 3, frame % 3, 290 - frame % 5, 110} : kRight;
    add_messages(decoder.push(two_labels().view().with_roi(roi), frame * 40ms), messages);
  }
  ASSERT_EQ(messages.size(), 2);
  EXPECT_EQ(messages[0].text, "LEFT");
  EXPECT_EQ(messages[1].text, "RIGHT");
  EXPECT_EQ(messages[1].frame, 41);
  EXPECT_NEAR(messages[1].centre().x, 450, 2);
  EXPECT_NEAR(messages[1].element_size, 2, 0.2);
}

TEST(FrameDetails, AResultHasTheSizeAndTheTokenOfItsFrame) {
  constexpr std::uint64_t kToken = 0xFEDCBA9876543210;
  const FrameView frame = two_labels().view().with_token(kToken);
  const StreamResult pushed = StreamDecoder().push(frame, 0s);
  EXPECT_EQ(std::tuple(pushed.width, pushed.height, pushed.token), std::tuple(600, 120, kToken));

  // Also that of a frame that fails, here for an option's region that lies outside it.
  Pipeline pipeline({.reader = {.roi = Rect{0, 0, 900, 900}}, .confirm = 1});
  pipeline.submit(frame, 0s);
  const PipelineResult failed = pipeline.poll(10s).value_or(PipelineResult{});
  EXPECT_NE(failed.error, "");
  EXPECT_EQ(std::tuple(failed.width, failed.token), std::tuple(600, kToken));

  pipeline.submit(frame.with_roi(kRight).with_token(7), 40ms);
  const PipelineResult read = pipeline.poll(10s).value_or(PipelineResult{});
  EXPECT_EQ(read.token, 7);
  ASSERT_EQ(read.labels.size(), 1);
  EXPECT_EQ(read.labels[0].text, "RIGHT");
}

TEST(FrameDetails, ACopiedFrameKeepsTheChromaThatAChannelNeeds) {
  std::vector<std::uint8_t> planes = two_labels().pixels;
  planes.resize(planes.size() * 3 / 2, 128);
  Pipeline pipeline({.reader = {.channel = Channel::red}, .confirm = 1});
  pipeline.submit({planes, 600, 120, PixelFormat::nv12}, 0s);
  const PipelineResult result = pipeline.poll(10s).value_or(PipelineResult{});
  EXPECT_EQ(result.error, "");
  EXPECT_EQ(result.labels.size(), 2);
}

TEST(FrameDetails, ASymbolHasItsCentreAngleAndElementSize) {
  for (const auto& [angle, narrow, ratio, gap] :
       {std::tuple(10.0F, 1.4F, 3.0F, 1.0F), {130.0F, 3.0F, 2.0F, 4.0F}, {265.0F, 2.2F, 2.5F, 2.0F}}) {
    const scenes::Scene scene = scenes::scene_around(
        {.text = "POSE", .ratio = ratio, .gap = gap, .pose = {.narrow = narrow, .angle = angle}});
    const Symbol symbol = Reader().read(scenes::render(scene).view()).at(0);
    EXPECT_NEAR(symbol.centre().x, scene.labels[0].pose.centre.x, 2);
    EXPECT_NEAR(symbol.centre().y, scene.labels[0].pose.centre.y, 2);
    EXPECT_NEAR(symbol.angle(), angle, 1.5);
    EXPECT_NEAR(symbol.element_size, narrow, 0.1 * narrow);
  }
}

TEST(Version, TheMacrosAgreeWithTheLibrary) {
  EXPECT_EQ(version(), std::to_string(SCAN39_VERSION_MAJOR) + "." + std::to_string(SCAN39_VERSION_MINOR) +
                           "." + std::to_string(SCAN39_VERSION_PATCH));
  static_assert(SCAN39_VERSION_AT_LEAST(1, 1) && SCAN39_VERSION_AT_LEAST(0, 9));
  static_assert(!SCAN39_VERSION_AT_LEAST(SCAN39_VERSION_MAJOR, SCAN39_VERSION_MINOR + 1));
}

}  // namespace
}  // namespace scan39::testing
