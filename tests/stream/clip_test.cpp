#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "reader/frame_scanner.hpp"
#include "scenes/play.hpp"
#include "stream/rig.hpp"

// From pixels to messages.
namespace scan39 {
namespace {

using namespace std::chrono_literals;
using scenes::messages;
using Texts = std::vector<std::string>;

struct Shot {
  std::vector<scenes::Label> labels{};
  scenes::Camera camera{.noise = 3};
};

/// Draws and decodes a clip at 30 frames a second. `shoot` gets the frame's number.
std::vector<Event> watch(int frames, const std::function<Shot(float)>& shoot,
                         const StreamOptions& options = {}) {
  static const scenes::Backdrop backdrop(720, 300, {.boxes = 3, .lettering = 2, .seed = 4});
  const auto draw = [&](int frame) {
    Shot shot = shoot(static_cast<float>(frame));
    shot.camera.seed = frame;
    return backdrop.render(shot.labels, shot.camera);
  };
  return scenes::play({.frames = frames, .draw = draw}, options);
}

scenes::Label held(const std::string& text, float frame) {
  return {.text = text, .pose = {{360 + 15 * std::sin(frame / 4), 150 + 8 * std::cos(frame / 3)}, 2.5F, 8}};
}

Shot fast_belt(float frame) {
  Shot shot{.camera = {.smear = {2, 0}, .noise = 3}};
  float x = 150 * frame - 70;
  float angle = 10;
  for (const char* text : {"A17", "B28", "B28", "B29"}) {
    shot.labels.push_back({.text = text, .pose = {{x, 150}, 2, angle}});
    x -= 440;
    angle += 85;
  }
  return shot;
}

TEST(Clip, CartonsAt150PixelsAFrameAreOneMessageEach) {
  EXPECT_EQ(messages(watch(16, fast_belt)), (Texts{"A17", "B28", "B28", "B29"}));
}

TEST(Clip, EventsDoNotDependOnTheThreads) {
  const std::vector<Event> alone = watch(8, fast_belt, {.reader = {.threads = 1}});
  EXPECT_FALSE(alone.empty());
  EXPECT_EQ(watch(8, fast_belt, {.reader = {.threads = 2}}), alone);
}

TEST(Clip, ABadgeIsOneMessageUntilItHasBeenAway) {
  const auto events = watch(60, [](float frame) {
    Shot shot{{held("BADGE", frame)}};
    if (frame >= 5 && frame < 30)
      shot.labels[0].blemishes = {{scenes::Blemish::Kind::cover, {0.5F, 0.5F}, 30, 80}};
    if (frame >= 35 && frame < 55) shot.labels.clear();
    return shot;
  });
  EXPECT_EQ(messages(events), (Texts{"BADGE", "BADGE"}));
}

TEST(Clip, ALabelSwappedForOneThatDiffersInOneCharacterIsNoticed) {
  const auto events =
      watch(12, [](float frame) { return Shot{{held(frame < 6 ? "PART-1234" : "PART-1284", 0)}}; });
  EXPECT_EQ(messages(events), (Texts{"PART-1234", "PART-1284"}));
}

TEST(Clip, ANewLabelIsNoticedWithinTwoFrames) {
  for (const float arrival : {6.0F, 7.0F}) {
    const auto events = watch(static_cast<int>(arrival) + 3, [&](float frame) {
      Shot shot{{{.text = "OLD", .pose = {{200, 80}}}}};
      if (frame >= arrival) shot.labels.push_back({.text = "NEW", .pose = {{500, 220}}});
      return shot;
    });
    EXPECT_EQ(messages(events), (Texts{"OLD", "NEW"}));
  }
}

TEST(Clip, GlareThatWandersDoesNotHideALabel) {
  const auto events = watch(24, [](float frame) {
    Shot shot{{held("WANDERING", frame)}};
    shot.labels[0].blemishes = {
        {scenes::Blemish::Kind::glare, {0.5F + 0.25F * std::sin(frame / 2), 0.5F}, 24, 150}};
    return shot;
  });
  EXPECT_EQ(messages(events), Texts{"WANDERING"});
}

TEST(Clip, ALabelThatComesTooCloseAndGoesBackIsOneMessage) {
  const auto events = watch(34, [](float frame) {
    const float narrow = frame < 4 || frame >= 30 ? 2.2F : 7;
    return Shot{{{.text = "TOO-CLOSE-1", .pose = {{360, 150}, narrow}}}};
  });
  EXPECT_EQ(messages(events), Texts{"TOO-CLOSE-1"});
}

// So close, too few characters show to tell the label by them, and its bars are far higher than they were.
TEST(Clip, AShortLabelThatOutgrowsTheViewStepByStepIsOneMessage) {
  const auto events = watch(66, [](float frame) {
    const float steps = std::clamp(std::min(frame - 3, 62 - frame), 0.0F, 12.0F);
    return Shot{{{.text = "3317", .height = 14, .pose = {{360, 150}, 5 * std::pow(1.12F, steps)}}}};
  });
  EXPECT_EQ(messages(events), Texts{"3317"});
}

TEST(Clip, ASheetUpsideDownIsReadInItsOwnOrder) {
  const auto sheet = [](float frame) {
    Shot shot{{{.text = "THREE", .pose = {{360, 60}, 2, 180}},
               {.text = " TWO", .pose = {{360, 150}, 2, 180}},
               {.text = " ONE", .pose = {{360, 240}, 2, 180}}}};
    if (frame < 6) shot.labels[2].blemishes = {{scenes::Blemish::Kind::cover, {0.5F, 0.5F}, 30, 36}};
    return shot;
  };
  EXPECT_EQ(messages(watch(10, sheet, {.append = true})), Texts{"ONETWOTHREE"});
}

TEST(Clip, ALabelThatStaysCutOffGivesAHint) {
  const auto events = watch(6, [](float) {
    return Shot{{{.text = "HALF-A-LABEL", .pose = {{700, 150}, 2.5F}}}};
  });
  ASSERT_EQ(events.size(), 1U);
  EXPECT_EQ(events[0].kind, EventKind::no_read);
  EXPECT_EQ(events[0].hint, Hint::cut_off);
}

TEST(Clip, ABudgetThatIsAlwaysSpentOnlyDelaysLabelsThatNeedMatching) {
  scenes::Scene scene{.width = 400, .height = 330, .camera = {.defocus = 1.7F, .noise = 3}};
  for (const char* text : {"A1", "B2", "C3"}) {
    scene.labels.push_back(
        {.text = text, .pose = {{200, 65 + 100 * static_cast<float>(scene.labels.size())}}});
  }
  const scenes::Image image = scenes::render(scene);
  detail::Stream stream({});
  detail::FrameScanner scanner({}, std::make_shared<detail::Workers>(1));
  std::vector<Event> events;
  for (int frame = 0; frame < 40; ++frame) {
    stream.begin(frame, frame * 33ms, {400, 330});
    const std::vector<detail::Expectation> expected = testing::expectations_of(stream);
    const detail::ScanPlan plan{.expected = expected, .deadline = std::chrono::steady_clock::time_point{}};
    const StreamResult result = stream.take(scanner.scan(image.view(), plan));
    events.insert(events.end(), result.events.begin(), result.events.end());
  }
  Texts texts = messages(events);
  std::ranges::sort(texts);
  EXPECT_EQ(texts, (Texts{"A1", "B2", "C3"}));
}

}  // namespace
}  // namespace scan39
