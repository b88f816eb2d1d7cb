#include <gtest/gtest.h>

#include <algorithm>

#include "stream/rig.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;

std::string hiding(std::string text, int position) {
  text[position % text.size()] = '?';
  return text;
}

TEST(Joining, ReadsALabelThatIsPartlyHiddenInEveryFrame) {
  Rig rig;
  for (int frame = 0; frame < 20; ++frame) rig.show({glimpse(hiding("GLARE", frame))});
  EXPECT_EQ(rig.texts(), Texts{"GLARE"});
  EXPECT_EQ(rig.of(EventKind::message).at(0).frame, 3);
}

TEST(Joining, ReadsSuchALabelOnAFastBelt) {
  Rig rig;
  for (int frame = 0; frame < 5; ++frame) {
    rig.show({glimpse(hiding("GLARE", frame), {.x = 150 + 150 * static_cast<float>(frame), .degrees = 90})});
  }
  EXPECT_EQ(rig.texts(), Texts{"GLARE"});
}

TEST(Joining, UnsureFramesWithoutNoiseNeverAddUp) {
  for (const int frames : {2, 500}) {
    Rig rig({.confirm = 1});
    detail::Sighting nearly = glimpse("NIGHT");
    nearly.evidence[2] = glimpse("G", {}, 0.99F * detail::kAcceptedLead).evidence[0];
    rig.show({nearly}, frames);
    EXPECT_EQ(rig.texts(), Texts{});
    EXPECT_EQ(rig.labels.at(0).state, LabelState::unread);
  }
}

TEST(Joining, UnsureFramesAddUpOnlyThroughFreshNoise) {
  using Change = detail::Fingerprint::Change;
  const auto texts = [](Change change, Hint hint, const char* every_second) {
    Rig rig;
    rig.change = change;
    for (int frame = 0; frame < 40; ++frame) {
      detail::Sighting faint =
          glimpse(frame % 2 == 0 ? "NIGHT" : every_second, {}, 0.6F * detail::kAcceptedLead);
      faint.noisy = true;
      faint.hint = hint;
      rig.show({faint});
    }
    return rig.texts();
  };
  EXPECT_EQ(texts(Change::noise, Hint::too_dark, "NIGHT"), Texts{"NIGHT"});
  EXPECT_EQ(texts(Change::repeat, Hint::too_dark, "NIGHT"), Texts{});
  EXPECT_EQ(texts(Change::noise, Hint::covered, "NIGHT"), Texts{});
  EXPECT_EQ(texts(Change::noise, Hint::too_dark, "LIGHT"), Texts{});
}

TEST(Joining, ConfidenceIsThatOfTheWeakestPositionAtItsBest) {
  Rig rig;
  for (int round = 0; round < 2; ++round) {
    rig.show({glimpse("A?", {}, 2)});
    rig.show({glimpse("A?", {}, 1)});
    rig.show({glimpse("?B", {}, 4)});
  }
  EXPECT_FLOAT_EQ(rig.of(EventKind::message).at(0).confidence, detail::confidence_of(2));
}

TEST(Joining, FramesThatAreSureOfDifferentCharactersGiveNothing) {
  Rig rig;
  for (int round = 0; round < 50; ++round) {
    rig.show({glimpse("A1?")});
    rig.show({glimpse("?2C")});
  }
  EXPECT_EQ(rig.texts(), Texts{});
}

TEST(Joining, NeverGuessesACharacterThatStaysHidden) {
  Rig rig;
  rig.show({glimpse("AB?D")}, 300);
  EXPECT_EQ(rig.texts(), Texts{});
}

TEST(Joining, ASwapInOnePlaceNeverSpellsAThirdValue) {
  for (const int confirm : {1, 2}) {
    for (int before = 1; before < 6; ++before) {
      Rig rig({.confirm = confirm});
      rig.show({glimpse("A1?")}, before);  // A1X
      rig.show({glimpse("A?Y")}, 50);      // A2Y
      EXPECT_EQ(rig.texts(), Texts{});
      for (int frame = 0; frame < 8; ++frame) rig.show({glimpse(hiding("A2Y", frame))});
      EXPECT_EQ(rig.texts(), Texts{"A2Y"});
    }
  }
}

TEST(Joining, ReadsAHiddenLabelThatReplacesAConfirmedOne) {
  Rig rig;
  rig.show({read("A1Y")}, 3);
  for (int frame = 0; frame < 12; ++frame) rig.show({glimpse(hiding("A2Y", 1 + frame % 2))});
  EXPECT_EQ(rig.texts(), (Texts{"A1Y", "A2Y"}));
}

TEST(Joining, NeighboursDoNotFillEachOthersGaps) {
  for (const bool take_turns : {false, true}) {
    Rig rig;
    for (int frame = 0; frame < 100; ++frame) {
      Sightings seen{glimpse("A1?", {.y = 240, .width = 400}), glimpse("A?Y", {.y = 295, .width = 400})};
      if (take_turns) seen.erase(seen.begin() + frame % 2);
      rig.show(seen);
    }
    EXPECT_EQ(rig.texts(), Texts{});
  }
}

TEST(Joining, NeighboursThatDifferInOneCharacterAreBothRead) {
  Rig rig;
  for (int frame = 0; frame < 10; ++frame) {
    rig.show({glimpse(hiding("A1Y", frame), {.y = 240}), glimpse(hiding("A2Y", frame + 1), {.y = 295})});
  }
  Texts texts = rig.texts();
  std::ranges::sort(texts);
  EXPECT_EQ(texts, (Texts{"A1Y", "A2Y"}));
}

TEST(Joining, CrossingPathsDoNotMix) {
  for (const float speed : {2.0F, 9.0F, 40.0F}) {
    Rig hidden;
    Rig clear;
    for (int frame = 0; frame < 400; ++frame) {
      const float offset = 200 * std::cos(static_cast<float>(frame) * speed / 200);
      const Place a{.y = 270 + offset};
      const Place b{.x = 490, .y = 270 - offset};
      hidden.show({glimpse("A1?", a), glimpse("A?Y", b)});
      clear.show({read("A1X", a), read("A2Y", b)});
    }
    EXPECT_EQ(hidden.texts(), Texts{}) << speed;
    EXPECT_EQ(clear.texts(), (Texts{"A1X", "A2Y"})) << speed;
  }
}

TEST(Append, JoinsSegmentsAndCountsARepeatedOneTwice) {
  Rig rig({.append = true});
  rig.present({" AB", " C ", " C "});
  EXPECT_EQ(rig.stream.append_buffer(), "ABC C ");
  rig.present({"D", "E"});
  EXPECT_EQ(rig.texts(), (Texts{"ABC C D", "E"}));
  EXPECT_EQ(rig.texts(EventKind::segment_buffered), (Texts{"AB", "C ", "C "}));
  EXPECT_EQ(rig.stream.append_buffer(), "");
}

TEST(Append, IsOffUnlessAskedFor) {
  Rig rig;
  rig.present({" A", "+"});
  EXPECT_EQ(rig.texts(), (Texts{" A", "+"}));
}

TEST(Append, ChecksEachSymbolAndLimitsTheWholeMessage) {
  Rig rig({.reader = {.check = Check::strip, .min_length = 2}, .append = true});
  rig.present({" 1$", "22", "33"});
  EXPECT_EQ(rig.texts(), Texts{"12"});
  EXPECT_EQ(rig.of(EventKind::message).at(0).symbology_id, "]A3");
  EXPECT_EQ(rig.texts(EventKind::no_read), Texts{"3"});
}

TEST(Append, ASegmentExpiresWithAnEvent) {
  Rig rig({.append = true, .append_timeout = 2s});
  rig.present({" A", " B", " C"});
  EXPECT_EQ(rig.stream.append_buffer(), "ABC");
  rig.pause(40);
  rig.present({"D"});
  EXPECT_EQ(rig.texts(EventKind::segment_expired), Texts{"ABC"});
  EXPECT_EQ(rig.texts(), Texts{"D"});
}

TEST(Append, NoPartOfAnOverflowedMessagePassesForAWholeOne) {
  Rig rig({.append = true, .append_limit = 4});
  rig.present({" AB", "CD", " EF", " GHI", " J", "K", "ON ITS OWN"});
  EXPECT_EQ(rig.texts(), (Texts{"ABCD", "ON ITS OWN"}));
  EXPECT_EQ(rig.texts(EventKind::segment_overflowed), (Texts{"EFGHI", "J", "K"}));
}

TEST(Append, SegmentsAreLeftOverAtTheEnd) {
  Rig rig({.append = true});
  rig.present({" A"});
  rig.show({read(" B"), bars({.y = 180})}, 3);
  rig.finish();
  EXPECT_EQ(rig.texts(EventKind::segment_left_over), Texts{"AB"});
  EXPECT_EQ(rig.texts(), Texts{});
}

TEST(Append, TheCallerFlushesAndClears) {
  Rig rig({.append = true});
  EXPECT_FALSE(rig.stream.flush_append());
  rig.present({" A", " B"});
  const Event flushed = rig.stream.flush_append().value_or(Event{});
  EXPECT_EQ(flushed.kind, EventKind::message);
  EXPECT_EQ(flushed.text, "AB");
  rig.present({" C"});
  rig.stream.clear_append();
  rig.present({"D"});
  EXPECT_EQ(rig.texts(), Texts{"D"});
}

TEST(Append, PlusSendsAndMinusClears) {
  Rig rig({.reader = {.full_ascii = true}, .append = true, .append_commands = true});
  rig.present({"+", " +A", " B", "+", " C", "-", "D"});
  EXPECT_EQ(rig.texts(), (Texts{"aB", "D"}));
  EXPECT_EQ(rig.texts(EventKind::segment_cleared), Texts{"C"});
}

/// A place on a sheet of two columns that is turned about the frame's centre.
Place on_sheet(int row, int column, float degrees) {
  const float radians = degrees * std::numbers::pi_v<float> / 180;
  const Point axis{std::cos(radians), std::sin(radians)};
  const Point at = Point{480, 270} + axis * (280 * static_cast<float>(column) - 140) +
                   detail::quarter_turn(axis) * static_cast<float>(90 * row - 45 - 6 * column);
  return {at.x, at.y, degrees};
}

TEST(Append, TakesASheetInItsOwnReadingOrderAndWaitsForALateSegment) {
  for (const float degrees : {0.0F, 37.0F, 90.0F, 180.0F, 255.0F}) {
    for (int late = 0; late < 4; ++late) {
      const std::vector<Place> places{on_sheet(1, 1, degrees), on_sheet(0, 1, degrees),
                                      on_sheet(1, 0, degrees), on_sheet(0, 0, degrees)};
      const Sightings sheet{read("D", places[0]), read(" B", places[1]), read(" C", places[2]),
                            read(" A", places[3])};
      Sightings dazzled = sheet;
      dazzled[late] = bars({places[late].x, places[late].y, degrees + 180, 100});
      Rig rig({.append = true});
      rig.show(dazzled, 6);
      rig.show(sheet, 2);
      EXPECT_EQ(rig.texts(), Texts{"ABCD"}) << degrees << " " << late;
    }
  }
}

TEST(Append, GivesASheetAMomentForASegmentThatIsNotYetLocated) {
  Rig rig({.append = true});
  rig.show({read(" B"), read("C", {.y = 360})}, 4);
  rig.show({read(" A", {.y = 180}), read(" B"), read("C", {.y = 360})}, 3);
  EXPECT_EQ(rig.texts(), Texts{"ABC"});
}

TEST(Append, WaitsOnlySoLongAndReportsTheNeighbourFirst) {
  Rig rig({.append = true});
  rig.show({read("B"), bars({.y = 180})}, 40);
  ASSERT_EQ(rig.events.size(), 3U);
  EXPECT_EQ(rig.events[1].kind, EventKind::no_read);
  EXPECT_EQ(rig.events[2].text, "B");
  EXPECT_EQ(rig.events[2].timestamp, 560ms);
}

TEST(Append, DoesNotWaitForBarsThatComeAfterOrLieAcross) {
  Rig rig({.append = true});
  rig.show({read("B"), bars({.y = 360}), bars({.y = 100, .degrees = 90})}, 2);
  EXPECT_EQ(rig.texts(), Texts{"B"});
}

TEST(Append, LabelsThatWereNotInViewTogetherKeepTheOrderOfTime) {
  Rig rig({.append = true});
  const detail::Sighting clutter = bars({.y = 60});
  rig.show({clutter, read(" A", {.y = 340})}, 2);
  rig.show({clutter, read("B", {.y = 200})}, 30);
  EXPECT_EQ(rig.texts(), Texts{"AB"});
}

TEST(Append, ATiltedLabelThatRidesAlongTheEdgeHoldsNothingBack) {
  Rig rig({.append = true});
  for (int frame = 0; frame < 10; ++frame)
    rig.show({read("BOX", {.x = 800 - 16 * static_cast<float>(frame), .y = 420, .degrees = 170})});
  EXPECT_EQ(rig.texts(), Texts{"BOX"});
}

}  // namespace
}  // namespace scan39::testing
