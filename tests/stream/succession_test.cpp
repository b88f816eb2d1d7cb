#include <gtest/gtest.h>

#include "stream/rig.hpp"

// One label takes the place of another.
namespace scan39::testing {
namespace {

using Change = detail::Fingerprint::Change;
using Finding = detail::Inspection::Finding;

/// The frames of `raw` that it takes to be confirmed, after `before` was in its place. 0 if 100 do not do.
int frames_to_confirm(const std::string& before, const std::string& raw, Change change, float step = 0) {
  Rig rig;
  rig.show({read(before)}, 3);
  rig.change = change;
  for (int frames = 1; frames <= 100; ++frames) {
    rig.show({read(raw, {.x = 480 + step * static_cast<float>(frames - 1)})});
    if (rig.texts().size() == 2) return frames;
  }
  return 0;
}

detail::Sighting inspected(const std::string& raw, Finding finding) {
  detail::Sighting sighting = bars();
  sighting.inspection = {finding, raw, sighting.corners};
  return sighting;
}

TEST(Succession, AnUnlikeValueIsConfirmedAsSoonAsAnyOther) {
  EXPECT_EQ(frames_to_confirm("1234", "5678", Change::noise), 2);
}

TEST(Succession, AValueWithAnEndOfTheLastMustOutlastTheChange) {
  EXPECT_EQ(frames_to_confirm("1234", "1278", Change::noise), 5);
  EXPECT_EQ(frames_to_confirm("1234", "5634", Change::noise), 5);
  EXPECT_EQ(frames_to_confirm("1234", "5634", Change::partial), 26);
}

TEST(Succession, ALabelThatMovesOnIsNotInMidChange) {
  EXPECT_EQ(frames_to_confirm("1234", "1278", Change::whole, 40), 2);
}

TEST(Succession, TheSamePixelsConfirmItOnlyAfterASecond) {
  EXPECT_EQ(frames_to_confirm("1234", "5678", Change::repeat), 26);
}

TEST(Succession, TheSamePixelsConfirmAFirstValue) {
  Rig rig;
  rig.change = Change::repeat;
  rig.show({read("1234")}, 2);
  EXPECT_EQ(rig.texts(), Texts{"1234"});
}

TEST(Succession, BarsThatSaySomethingElseEndTheValueAtOnce) {
  Rig rig;
  rig.show({read("1234")}, 3);
  rig.show({inspected("1234", Finding::contradicts)}, 1);
  ASSERT_EQ(rig.labels.size(), 1U);
  EXPECT_EQ(rig.labels[0].state, LabelState::unread);
  rig.show({inspected("1234", Finding::contradicts)}, 1);
  rig.show({bars()}, 30);
  EXPECT_EQ(rig.texts(EventKind::lost), Texts{"1234"});
  EXPECT_EQ(rig.of(EventKind::no_read).size(), 1U);
}

TEST(Succession, SomeOfItsCharactersKeepAValueForAnyTime) {
  Rig rig;
  rig.show({read("1234")}, 3);
  detail::Sighting part = inspected("1234", Finding::supports);
  part.corners = corners_at({.x = 400, .width = 80});
  for (int round = 0; round < 20; ++round) {
    rig.show({part}, 10);
    rig.show({inspected("1234", Finding::contradicts)});
  }
  rig.show({read("1234")}, 3);
  EXPECT_EQ(rig.texts(), Texts{"1234"});
  EXPECT_EQ(rig.texts(EventKind::lost), Texts{});
}

TEST(Succession, ReadingsOfALabelThatWasLostInBetweenAddUp) {
  Rig rig({.confirm = 3});
  rig.show({read("1234", {.x = 200})}, 2);
  rig.pause(5);
  rig.show({read("1234", {.x = 700, .y = 400})});
  rig.finish();
  EXPECT_EQ(rig.texts(), Texts{"1234"});
  EXPECT_EQ(rig.of(EventKind::no_read).size(), 0U);
}

}  // namespace
}  // namespace scan39::testing
