#include <gtest/gtest.h>

#include <algorithm>

#include "scenes/play.hpp"

// Abrupt motion over textured ground, and labels that no frame shows whole.
namespace scan39::scenes {
namespace {

using Texts = std::vector<std::string>;

constexpr int kSeeds = 3;

/// Each label of the film gives its message once, and nothing gives a no_read.
void expect_exact(const std::function<Film(Random&)>& make) {
  for (int seed = 0; seed < kSeeds; ++seed) {
    Random random(seed);
    Film film = make(random);
    const std::vector<Event> events = play(film);
    Texts texts = messages(events);
    std::ranges::sort(texts);
    std::ranges::sort(film.labels);
    EXPECT_EQ(texts, film.labels) << "seed " << seed;
    EXPECT_EQ(std::ranges::count(events, EventKind::no_read, &Event::kind), 0) << "seed " << seed;
  }
}

/// Each label gives its message at most once, and if it gives none, a no_read tells of it.
void expect_right_or_none(const std::function<Film(Random&)>& make) {
  for (int seed = 0; seed < kSeeds; ++seed) {
    Random random(seed);
    Film film = make(random);
    const std::vector<Event> events = play(film);
    for (const std::string& text : messages(events)) EXPECT_EQ(std::erase(film.labels, text), 1U) << text;
    if (film.labels.empty()) continue;
    EXPECT_GT(std::ranges::count(events, EventKind::no_read, &Event::kind), 0) << "seed " << seed;
  }
}

TEST(Film, ALabelInAJerkingHandIsOneMessage) { expect_exact(jerking_hand); }
TEST(Film, ALabelOutlivesAHuntingLens) { expect_exact(hunting_lens); }
TEST(Film, ALabelOutlivesADazzledCamera) { expect_exact(dazzled_camera); }
TEST(Film, ALabelOutlivesAWanderingReflection) { expect_exact(wandering_reflection); }
// In these films the bars that stay free seem to move, fast enough to leave the frame.
TEST(Film, AReflectionDoesNotLeadATrackAway) {
  for (const int seed : {11, 42, 51}) {
    Random random(seed);
    const Film film = wandering_reflection(random);
    EXPECT_EQ(messages(play(film)), film.labels) << "seed " << seed;
  }
}

// In these films the bands are so deep that no ribbon runs through them.
TEST(Film, ALabelIsReadUnderDeepBandsOfFlicker) {
  for (const int seed : {0, 3, 4, 12}) {
    Random random(seed);
    const Film film = flickering_lamp(random);
    EXPECT_EQ(messages(play(film)), film.labels) << "seed " << seed;
  }
}

TEST(Film, EqualCartonsOnAStopAndGoBeltAreOneMessageEach) { expect_exact(stop_and_go_belt); }
TEST(Film, AShelfAtFiveFramesASecondIsOneMessageForEachLabel) {
  expect_exact([](Random& random) { return shelf(random, std::nullopt); });
}

TEST(Film, TexturedGroundRaisesNoAlarm) {
  for (const Texture texture : kTextures)
    expect_exact([&](Random& random) { return bare_ground(random, texture); });
}

TEST(Stitching, ReadsALabelThatIsLongerThanTheView) {
  for (const Sweep sweep : {Sweep::even, Sweep::back_and_forth})
    expect_exact([&](Random& random) { return swept_row(random, {"WVW-1947K3826Z"}, sweep); });
}

TEST(Stitching, ReadsALabelOnATubeOnceHoweverOftenItTurns) {
  for (int seed = 0; seed < kSeeds; ++seed) {
    Random random(seed);
    const std::vector<Event> events = play(turning_tube(random, "S1947382605", 3));
    EXPECT_EQ(messages(events), Texts{"S1947382605"}) << "seed " << seed;
    // A first pass that begins in the middle of the label may give a no_read, and no later one does.
    const auto message = std::ranges::find(events, EventKind::message, &Event::kind);
    EXPECT_EQ(std::ranges::count(message, events.end(), EventKind::no_read, &Event::kind), 0)
        << "seed " << seed;
  }
}

TEST(Stitching, ReadsSimilarLabelsInARow) {
  expect_exact([](Random& random) { return swept_row(random, {"A1947K3826X", "B1947K3826Y"}, Sweep::even); });
}

TEST(Stitching, NeverMiscountsARun) {
  for (const char* text : {"A0000000000B", "XY12121212121Z"}) {
    for (const Sweep sweep : {Sweep::even, Sweep::jerky})
      expect_right_or_none([&](Random& random) { return swept_row(random, {text}, sweep); });
  }
  expect_right_or_none([](Random& random) { return turning_tube(random, "A0000000B", 2); });
}

TEST(Stitching, NeverJoinsTheHeadOfOneLabelToTheTailOfTheNext) {
  expect_right_or_none(
      [](Random& random) { return swept_pair(random, "A1947K3826-5M0RX", "B1947K3826-5M0RY"); });
}

// These films stop and jerk so that no piece joins for several frames. The first then shows its second "737"
// where the motion expects the first, and the second shows the next label where the last one was.
TEST(Stitching, NeverTrustsTheMotionAcrossMissedFrames) {
  for (const auto& [seed, texts] :
       {std::pair(1047, Texts{"7980173757378"}), {113, {"V2RLPX14C.I", "72RLPX14C.7"}}}) {
    Random random(seed);
    const std::vector<Event> events = play(swept_row(random, texts, Sweep::jerky));
    EXPECT_FALSE(events.empty());
    for (const std::string& text : messages(events)) EXPECT_EQ(std::ranges::count(texts, text), 1) << text;
  }
}

TEST(Stitching, NeedsBothEnds) {
  Random random(1);
  Film film = swept_row(random, {"P1947P3826P-5M0R"}, Sweep::even);
  film.frames = film.frames * 6 / 10;
  EXPECT_EQ(messages(play(film)), Texts{});
}

}  // namespace
}  // namespace scan39::scenes
