#include <gtest/gtest.h>

#include <algorithm>

#include "stream/rig.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;

/// Labels that ride through the frame from left to right, as bars while they cross its edge.
struct Belt {
  float speed = 30;
  float pitch = 520;
  float degrees = 0;
  float phase = 0;

  void run(Rig& rig, const Texts& raws) const {
    const float span = degrees == 90 ? 50 : 240;
    const float way = rig.size.width + span + pitch * static_cast<float>(raws.size());
    for (int frame = 0; static_cast<float>(frame) * speed < way; ++frame) {
      Sightings seen;
      for (std::size_t i = 0; i < raws.size(); ++i) {
        const float x = (static_cast<float>(frame) + phase) * speed - pitch * static_cast<float>(i) - span;
        const float left = std::max(x - span / 2, 0.0F);
        const float right = std::min(x + span / 2, rig.size.width);
        if (x >= span / 2 && x <= rig.size.width - span / 2) {
          seen.push_back(read(raws[i], {.x = x, .degrees = degrees}));
        } else if (right - left > 40 && degrees != 90) {
          seen.push_back(bars({.x = (left + right) / 2, .width = right - left}, Hint::cut_off));
        }
      }
      rig.show(seen);
    }
    rig.finish();
  }
};

TEST(Tracking, ConfirmsInTheSecondFrameAndReportsOnce) {
  Rig rig;
  rig.show({read("AB")});
  EXPECT_TRUE(rig.events.empty());
  EXPECT_EQ(rig.labels.at(0).state, LabelState::pending);
  EXPECT_EQ(rig.labels.at(0).text, "");
  rig.show({read("AB")}, 100);
  ASSERT_EQ(rig.events.size(), 2U);
  EXPECT_EQ(rig.events[0].kind, EventKind::confirmed);
  const Event& message = rig.events[1];
  EXPECT_EQ(message.kind, EventKind::message);
  EXPECT_EQ(message.text, "AB");
  EXPECT_EQ(message.symbology_id, "]A0");
  EXPECT_EQ(message.confidence, 0.9F);
  EXPECT_EQ(message.corners, corners_at({}));
  EXPECT_EQ(message.frame, 1);
  EXPECT_EQ(message.timestamp, 40ms);
  EXPECT_EQ(message.label_id, rig.labels.at(0).id);
  EXPECT_EQ(rig.labels.at(0).text, "AB");
}

TEST(Tracking, NeedsAsManyFramesAsAsked) {
  for (const int confirm : {1, 3, 7}) {
    Rig rig({.confirm = confirm});
    rig.show({read("AB")}, 10);
    EXPECT_EQ(rig.of(EventKind::message).at(0).frame, confirm - 1);
  }
}

TEST(Tracking, TwoFramesThatOnlyJustReadNeedAThird) {
  Rig rig;
  rig.show({read("UD", {}, 0.51F)}, 2);
  rig.show({read("UJ", {}, 0.51F)}, 5);
  EXPECT_EQ(rig.texts(), Texts{"UJ"});
}

TEST(Tracking, ReportsAgainOnlyAfterTheLabelHasBeenAway) {
  for (const auto& [absent, messages] : {std::pair{11, 1U}, {13, 2U}}) {
    Rig rig;
    rig.show({read("AB")}, 5);
    rig.pause(absent);
    rig.show({read("AB", {.x = 200, .y = 100})}, 5);
    EXPECT_EQ(rig.texts().size(), messages) << absent;
    EXPECT_EQ(rig.of(EventKind::lost).size(), messages - 1);
    EXPECT_EQ(rig.labels.at(0).id == 1, messages == 1);
  }
}

TEST(Tracking, LivesOnWhileItsBarsAreSeen) {
  Rig rig;
  rig.show({read("AB")}, 2);
  for (int i = 0; i < 200; ++i) rig.show({bars({.x = 480 + static_cast<float>(i), .degrees = 180})});
  rig.show({bars({.x = 600, .width = 80}), bars({.x = 760, .width = 80})}, 200);
  rig.show({read("AB", {.x = 680})}, 5);
  EXPECT_EQ(rig.texts(), Texts{"AB"});
  EXPECT_TRUE(rig.of(EventKind::no_read).empty());
  EXPECT_EQ(rig.labels.size(), 1U);
}

TEST(Tracking, LivesOnBarsThatRunOnIntoTheBackground) {
  Rig rig;
  rig.show({read("AB")}, 2);
  for (int i = 0; i < 40; ++i) {
    const auto excess = static_cast<float>(i * 137 % 400);
    rig.show({bars({.x = 480 + (i % 2 == 0 ? excess : -excess) / 2, .width = 240 + excess})});
  }
  rig.show({read("AB")}, 2);
  EXPECT_EQ(rig.texts(), Texts{"AB"});
}

TEST(Tracking, LabelsInARowLiveOnOneStretchOfBars) {
  Rig rig;
  const Sightings row{read("A", {.x = 330}), read("B", {.x = 630})};
  rig.show(row, 2);
  rig.show({bars({.width = 560})}, 40);
  rig.show(row, 2);
  EXPECT_EQ(rig.texts(), (Texts{"A", "B"}));
}

TEST(Tracking, ScrapsThatLeadATrackAstrayDoNotRepeatItsLabel) {
  Rig rig;
  rig.show({read("AB")}, 2);
  for (int i = 0; i < 20; ++i) rig.show({bars({.y = 270 + 8 * static_cast<float>(i), .width = 60})});
  rig.show({read("AB"), bars({.y = 430, .width = 60})}, 5);
  EXPECT_EQ(rig.texts(), Texts{"AB"});
}

TEST(Tracking, BarsThatLeadATrackAwayFromALabelThatStaysDoNotRepeatIt) {
  Rig rig;
  rig.show({read("AB")}, 2);
  for (const float x : {400.0F, 320.0F, 260.0F, 220.0F, 200.0F}) rig.show({bars({.x = x})});
  rig.show({read("AB"), bars({.x = 190})}, 5);
  EXPECT_EQ(rig.texts(), Texts{"AB"});
}

TEST(Tracking, AnEqualLabelBesideABlurredOneIsAnother) {
  Rig rig;
  rig.show({read("AB")}, 2);
  rig.show({bars(), read("AB", {.y = 400})}, 5);
  EXPECT_EQ(rig.texts(), (Texts{"AB", "AB"}));
}

TEST(Tracking, DoesNotLiveForEverOnTheBackgroundsBars) {
  for (const Place& clutter :
       {Place{.width = 60}, Place{.degrees = 90}, Place{.width = 700, .height = 400}}) {
    Rig rig;
    rig.show({read("AB")}, 2);
    rig.show({bars(clutter)}, 100);
    rig.show({read("AB")}, 2);
    EXPECT_EQ(rig.texts(), (Texts{"AB", "AB"}));
  }
}

TEST(Tracking, OneWrongFrameChangesNothing) {
  Rig rig;
  rig.show({read("AB")}, 3);
  rig.show({read("AX")});
  rig.show({bars()}, 40);
  rig.show({read("AB")}, 30);
  EXPECT_EQ(rig.texts(), Texts{"AB"});
  EXPECT_TRUE(rig.of(EventKind::lost).empty());
}

TEST(Tracking, ReportsALabelThatReplacesAnother) {
  Rig rig;
  rig.show({read("A1")}, 3);
  rig.show({read("B2")}, 2);
  rig.show({bars()}, 20);
  EXPECT_EQ(rig.texts(EventKind::lost), Texts{"A1"});
  rig.show({read("A1")}, 3);
  EXPECT_EQ(rig.texts(), (Texts{"A1", "B2", "A1"}));
}

TEST(Tracking, EqualLabelsSideBySideAreTwoMessages) {
  Rig rig;
  rig.show({read("AB", {.y = 200})}, 5);
  rig.show({read("AB", {.y = 200}), read("AB", {.y = 270})}, 5);
  rig.show({read("AB", {.y = 270})}, 3);
  rig.show({read("AB", {.y = 200}), read("AB", {.y = 270})}, 5);
  EXPECT_EQ(rig.texts(), (Texts{"AB", "AB"}));
}

TEST(Tracking, EveryCartonOnABeltIsOneMessage) {
  const Texts raws{"A", "B", "B", "B", "C", "A", "A"};
  for (const int confirm : {1, 2, 3}) {
    for (const float speed : {8.0F, 60.0F, 150.0F, 230.0F}) {
      for (const float pitch : {280.0F, 520.0F, 900.0F, 1500.0F}) {
        for (const float degrees : {0.0F, 90.0F, 180.0F}) {
          for (const float phase : {0.0F, 0.5F}) {
            Rig rig({.confirm = confirm});
            Belt{speed, pitch, degrees, phase}.run(rig, raws);
            SCOPED_TRACE(::testing::Message() << confirm << " " << speed << " " << pitch << " " << degrees);
            EXPECT_EQ(rig.texts(), raws);
            EXPECT_EQ(rig.of(EventKind::no_read).size(), 0U);
          }
        }
      }
    }
  }
}

TEST(Tracking, BarsThatLingerAtTheEdgeDoNotSwallowTheNextEqualCarton) {
  Rig rig;
  rig.size = {560, 540};
  for (int carton = 0; carton < 3; ++carton) {
    for (int step = 0; step < 10; ++step) rig.show({read("AB", {.x = 140 + 30 * static_cast<float>(step)})});
    rig.show({bars({.x = 440, .width = 230}, Hint::cut_off)}, 8);
    rig.pause(3);
  }
  EXPECT_EQ(rig.texts(), (Texts{"AB", "AB", "AB"}));
}

TEST(Tracking, ALabelThatSwingsOutOfTheFrameAndBackIsOneMessage) {
  for (const float period : {12.0F, 20.0F, 28.0F}) {
    Rig rig;
    for (int frame = 0; frame < 200; ++frame) {
      const float x = 740 + 300 * std::sin(6.2832F * static_cast<float>(frame) / period);
      rig.show(x < 840 ? Sightings{read("AB", {.x = x})} : Sightings{});
    }
    EXPECT_EQ(rig.texts(), Texts{"AB"}) << period;
  }
}

TEST(Tracking, KeepsItsIdThroughAJerk) {
  Rig rig;
  rig.show({read("AB")}, 5);
  rig.show({read("AB", {.y = 450, .degrees = 60})}, 30);
  EXPECT_EQ(rig.texts(), Texts{"AB"});
  EXPECT_EQ(rig.of(EventKind::moved).at(0).label_id, 1);
}

TEST(Tracking, EqualLabelsKeepTheirIdsWhenAllAreBumpedAtOnce) {
  Rig rig;
  const auto shelf = [](float y) {
    return Sightings{read("A", {.x = 200, .y = y}), read("B", {.x = 700, .y = y}),
                     read("B", {.x = 700, .y = y + 90}), read("C", {.x = 200, .y = y + 90})};
  };
  rig.show(shelf(150), 5);
  rig.show(shelf(240));
  ASSERT_EQ(rig.labels.size(), 4U);
  EXPECT_EQ(rig.labels[1].corners, corners_at({.x = 700, .y = 240}));
  rig.show(shelf(240), 20);
  EXPECT_EQ(rig.texts(), (Texts{"A", "B", "B", "C"}));
}

TEST(Tracking, TellsALabelsLife) {
  Rig rig;
  for (int frame = 0; frame < 5; ++frame) rig.show({read("AB", {.x = 300 + 20 * static_cast<float>(frame)})});
  EXPECT_NEAR(rig.labels.at(0).velocity.x, 500, 1);
  EXPECT_NEAR(rig.expected.at(0).corners[0].x, corners_at({.x = 380})[0].x, 0.1);
  rig.pause();
  Texts kinds;
  for (const Event& event : rig.events) kinds.emplace_back(to_string(event.kind));
  EXPECT_EQ(kinds, (Texts{"confirmed", "message", "moved", "moved", "moved", "lost"}));
  EXPECT_TRUE(
      std::ranges::all_of(rig.events, [](const Event& e) { return e.label_id == 1 && e.text == "AB"; }));
  EXPECT_EQ(rig.events.back().corners, corners_at({.x = 380}));
}

TEST(Tracking, FramesThatArriveInBurstsRepeatNoLabel) {
  // A label at rest whose place jitters, and one that moves by 10 pixels a frame.
  for (const auto& [step, burst] :
       {std::pair(0.0F, std::chrono::microseconds(2500)), std::pair(10.0F, std::chrono::microseconds(100))}) {
    Rig rig;
    for (int frame = 0; frame < 40; ++frame) {
      const Place place{200 + step * static_cast<float>(frame) + static_cast<float>(frame % 2), 270, 0, 100,
                        20};
      rig.show({read("ONE", place)});
      rig.time += (frame % 10 == 9 ? std::chrono::microseconds(400'000) : burst) - Rig::kStep;
    }
    EXPECT_EQ(rig.texts(), Texts{"ONE"}) << "step " << step;
  }
}

TEST(Tracking, TimestampsMayJumpRepeatAndRunBackwards) {
  Rig rig;
  float x = 150;
  for (const auto time :
       {0ns, 40'000'000ns, 40'000'000ns, -5'000'000'000ns, std::chrono::nanoseconds::max() - 1s,
        std::chrono::nanoseconds::min(), 1'700'000'000'000'000'000ns}) {
    rig.time = time;
    rig.show({read("AB", {.x = x += 10})});
  }
  EXPECT_EQ(rig.texts(), Texts{"AB"});
  for (int i = 0; i < 20; ++i) {
    rig.time = 7s;
    rig.pause(1);
  }
  EXPECT_EQ(rig.texts(EventKind::lost), Texts{"AB"}) << "time passes although the timestamp stands still";
}

TEST(Tracking, FollowsAChangeOfResolution) {
  Rig rig;
  rig.show({read("AB", {.x = 800, .y = 450})}, 3);
  rig.size = {3840, 2160};
  rig.show({read("AB", {.x = 3200, .y = 1800, .width = 960, .height = 200})}, 3);
  EXPECT_EQ(rig.texts(), Texts{"AB"});
}

TEST(Tracking, ALabelWhoseMatchingIsDeferredRisesInPriority) {
  Rig rig;
  detail::Sighting deferred = bars();
  deferred.deferred = true;
  rig.show({deferred}, 3);
  rig.show({read("AB")});
  EXPECT_EQ(rig.expected.at(0).waited, 3);
  rig.show({read("AB")});
  EXPECT_EQ(rig.expected.at(0).waited, 0);
  EXPECT_EQ(rig.expected.at(0).raw, "");
  rig.show({read("AB")});
  EXPECT_EQ(rig.expected.at(0).raw, "AB");
}

TEST(Tracking, ExpectsUnreadBarsAgainOnlyInTheDark) {
  Rig rig;
  rig.show({bars({.y = 100}, Hint::blurred), bars({}, Hint::too_dark)});
  rig.pause(3);
  ASSERT_EQ(rig.expected.size(), 1U);
  EXPECT_EQ(rig.expected[0].corners, corners_at({}));
}

TEST(Tracking, UnreadBarsGiveWayAtTheLimit) {
  Rig rig({.confirm = 1});
  rig.size = {30'000, 30'000};
  Sightings crowd;
  for (int i = 0; i < limits::kMaxTracks + 10; ++i) {
    const std::div_t cell = std::div(i, 70);
    crowd.push_back(
        bars({.x = 400 * static_cast<float>(cell.rem), .y = 400 * static_cast<float>(cell.quot)}));
  }
  rig.show(crowd);
  EXPECT_EQ(std::ssize(rig.labels), limits::kMaxTracks);
  rig.show({read("AB", {.x = 29'000, .y = 29'000, .degrees = 90})});
  EXPECT_EQ(rig.texts(), Texts{"AB"});
}

}  // namespace
}  // namespace scan39::testing
