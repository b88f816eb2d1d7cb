// Which labels a stream reports, and when it stops.

#include <gtest/gtest.h>

#include "support/stage.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;

const scenes::Label kTop = label_at("TOP", {240, 50}, 3);
const scenes::Label kMiddle = label_at("MIDDLE");
const scenes::Label kBottom = label_at("BOTTOM", {240, 250}, 1.5F);

Texts picked(const StreamOptions& options, const std::vector<scenes::Label>& labels) {
  Stage stage(options);
  stage.show(labels, 8);
  stage.keep(stage.decoder.finish());
  return stage.texts();
}

TEST(Pick, TakesTheNearestToTheMiddleOrTheLargest) {
  const std::vector shelf{kTop, kMiddle, kBottom};
  EXPECT_EQ(picked({}, shelf).size(), 3U);
  EXPECT_EQ(picked({.pick = Pick::centre}, shelf), Texts{"MIDDLE"});
  EXPECT_EQ(picked({.pick = Pick::largest}, shelf), Texts{"TOP"});
  EXPECT_EQ(picked({.reader = {.roi = Rect{0, 110, 480, 190}}, .pick = Pick::centre},
                   {kMiddle, label_at("LOW", {240, 225})}),
            Texts{"LOW"});
}

TEST(Pick, AnUnreadLabelIsNotReplacedByItsNeighbourAndARefusedOneIs) {
  Stage stage({.pick = Pick::centre});
  stage.show({covered(label_at("ABOVE1", {240, 50})), covered(kMiddle), kBottom}, 30);
  stage.keep(stage.decoder.finish());
  EXPECT_EQ(stage.texts(), Texts{});
  EXPECT_EQ(stage.texts(EventKind::no_read).size(), 1U);
  EXPECT_EQ(picked({.reader = {.pattern = "B.*"}, .pick = Pick::centre}, {kMiddle, kBottom}),
            Texts{"BOTTOM"});
}

TEST(Pick, FollowsTheAimAndBearsJitterAndAShortAbsence) {
  Stage stage({.pick = Pick::centre});
  const auto aim = [&](float y, int frames) {
    stage.show({label_at("ONE", {240, y}), label_at("TWO", {240, y + 100})}, frames);
  };
  aim(150, 4);
  stage.show({label_at("TWO", {240, 250})});
  for (const float y : {140.F, 130.F, 120.F, 110.F, 101.F, 99.F, 101.F, 99.F}) aim(y, 2);
  EXPECT_EQ(stage.texts(), Texts{"ONE"});
  for (const float y : {90.F, 80.F, 70.F, 80.F, 90.F, 100.F, 110.F, 120.F}) aim(y, 2);
  EXPECT_EQ(stage.texts(), (Texts{"ONE", "TWO"}));
}

TEST(Suppress, HoldsATextBackForItsTimeWhicheverLabelBearsIt) {
  Stage stage({.suppress = 1200ms});
  stage.show({label_at("SAME", {240, 60}), label_at("SAME", {240, 200})});
  for (const char* text : {"SAME", "SAME", "OTHER"}) {
    stage.clear();
    stage.show({label_at(text)});
  }
  EXPECT_EQ(stage.texts(), (Texts{"SAME", "SAME", "OTHER"}));
  EXPECT_EQ(stage.texts(EventKind::suppressed), (Texts{"SAME", "SAME"}));
}

TEST(Suppress, AppliesToAJoinedMessageAndNotToItsSegments) {
  Stage stage({.append = true, .suppress = 1h});
  for (const char* text : {" A", "B", " A", "C", " A", "B"}) {
    stage.show({label_at(text)});
    stage.clear();
  }
  EXPECT_EQ(stage.texts(), (Texts{"AB", "AC"}));
}

TEST(Once, GivesOneMessageUntilItIsResumed) {
  Stage stage({.once = true});
  stage.show({kTop, kMiddle});
  EXPECT_EQ(stage.texts().size(), 1U);
  EXPECT_TRUE(stage.last.paused && stage.last.skipped);
  stage.decoder.resume();
  stage.show({kTop, kMiddle});
  Texts texts = stage.texts();
  std::ranges::sort(texts);
  EXPECT_EQ(texts, (Texts{"MIDDLE", "TOP"}));
}

TEST(RunFor, StopsByTheTimestamps) {
  Stage stage({.run_for = 400ms});
  stage.time = 1h;
  stage.show({kTop}, 10);
  EXPECT_FALSE(stage.last.paused);
  stage.show({kMiddle});
  EXPECT_TRUE(stage.last.paused);
  EXPECT_EQ(stage.texts(), Texts{"TOP"});
}

TEST(Pause, MissesWhatPassesAndRepeatsNothing) {
  Stage stage({});
  stage.show({kTop});
  stage.decoder.pause();
  stage.show({kTop, kMiddle}, 50);
  EXPECT_TRUE(stage.last.labels.empty());
  stage.decoder.resume();
  stage.show({kTop, kBottom});
  EXPECT_EQ(stage.texts(), (Texts{"TOP", "BOTTOM"}));
}

TEST(Reset, ReportsWhatIsInViewAgainAndTellsWhatItDropped) {
  Stage stage({.suppress = 1h, .once = true});
  stage.show({kTop});
  stage.decoder.reset();
  stage.show({kTop});
  EXPECT_EQ(stage.texts(), (Texts{"TOP", "TOP"}));
  EXPECT_EQ(stage.texts(EventKind::lost), Texts{"TOP"});

  Stage joining({.append = true});
  joining.show({label_at(" HEAD")});
  joining.decoder.reset();
  joining.show({label_at("TAIL")});
  EXPECT_EQ(joining.texts(EventKind::segment_cleared), Texts{"HEAD"});
  EXPECT_EQ(joining.texts(), Texts{"TAIL"});
}

}  // namespace
}  // namespace scan39::testing
