#include <gtest/gtest.h>

#include <algorithm>

#include "scenes/play.hpp"

// Abrupt motion over textured ground, labels that change in place, and labels that no frame shows whole.
namespace scan39::scenes {
namespace {

using Texts = std::vector<std::string>;

constexpr int kSeeds = 3;

/// Each label of the film gives its message once. Returns how many more no_reads it gives than it has labels
/// that cannot be read.
std::ptrdiff_t expect_messages(const std::function<Film(Random&)>& make, int seed) {
  Random random(seed);
  Film film = make(random);
  const std::vector<Event> events = play(film);
  Texts texts = messages(events);
  std::ranges::sort(texts);
  std::ranges::sort(film.labels);
  EXPECT_EQ(texts, film.labels) << "seed " << seed;
  return std::ranges::count(events, EventKind::no_read, &Event::kind) - film.unreadable;
}

void expect_exact(const std::function<Film(Random&)>& make, std::initializer_list<int> seeds = {0, 1, 2}) {
  for (const int seed : seeds) EXPECT_EQ(expect_messages(make, seed), 0) << "seed " << seed;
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
TEST(Film, AWavedBadgeIsOneMessage) { expect_exact(waved_badge); }
TEST(Film, ABumpRepeatsNoLabelOfAShelf) { expect_exact(bumped_shelf); }
// These films end with labels half out of the frame, which may give a no_read.
TEST(Film, ASwayingCameraRepeatsNoLabel) {
  for (int seed = 0; seed < kSeeds; ++seed) expect_messages(swaying_sweep, seed);
}
// In films 2, 4 and 9 the bars run on into striped ground.
TEST(Film, ALabelOutlivesAPassingFinger) {
  for (int seed = 0; seed < 10; ++seed) expect_messages(passing_finger, seed);
}
TEST(Film, ALabelOutlivesAHuntingLens) { expect_exact(hunting_lens); }
TEST(Film, ALabelOutlivesADazzledCamera) { expect_exact(dazzled_camera); }
TEST(Film, ALabelOutlivesAWanderingReflection) { expect_exact(wandering_reflection); }
// In these films the bars that stay free seem to move, fast enough to leave the frame.
TEST(Film, AReflectionDoesNotLeadATrackAway) {
  for (const int seed : {11, 42, 51, 1077}) {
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

// In these films the rows of the ground are as uneven as the bands.
TEST(Film, ALabelIsReadUnderFlickerBeforeABookcase) { expect_exact(flickering_lamp, {1034, 1070, 1083}); }

TEST(Film, EqualCartonsOnAnAbruptBeltAreOneMessageEach) { expect_exact(abrupt_belt); }
TEST(Film, EqualCartonsOnAStopAndGoBeltAreOneMessageEach) { expect_exact(stop_and_go_belt); }
TEST(Film, AShelfAtFiveFramesASecondIsOneMessageForEachLabel) {
  expect_exact([](Random& random) { return shelf(random, std::nullopt); });
}

TEST(Film, TexturedGroundRaisesNoAlarm) {
  for (const Texture texture : kTextures)
    expect_exact([&](Random& random) { return bare_ground(random, texture); });
}

TEST(Change, EachChangeOfOneCharacterIsAMessage) { expect_exact(counting_display, {0, 1, 2, 3, 4, 5}); }
TEST(Change, ASourceWithoutNoiseGoesOnConfirming) { expect_exact(screen_capture); }
// Such a codec drops the noise, and lets the greys creep.
TEST(Change, AThriftyCodecGoesOnConfirming) {
  expect_exact([](Random& random) {
    Film film = screen_capture(random);
    film.draw = [draw = film.draw](int frame) {
      Image image = draw(frame);
      for (std::size_t i = 0; i < image.pixels.size(); ++i)
        image.pixels[i] = static_cast<std::uint8_t>(image.pixels[i] / 2 + (frame + i % 13) / 13);
      return image;
    };
    return film;
  });
}
TEST(Change, ATornFrameGivesNoValueHoweverOftenItComes) { expect_exact(stalled_camera, {0, 1, 2, 3, 4, 5}); }
// In these films the torn bars fit the bars before them at a shift.
TEST(Change, ASeemingShiftMakesNoNewFrame) { expect_exact(stalled_camera, {3026, 3424}); }
TEST(Change, ADisplayInMidChangeGivesNoValue) { expect_exact(redrawn_display, {0, 1, 2, 3, 4, 5, 6, 7}); }
TEST(Change, ADamagedSuccessorGivesANoRead) { expect_exact(damaged_successor, {0, 1, 2, 2004, 2034, 2040}); }
TEST(Change, AnotherSymbologyEndsTheValue) { expect_exact(foreign_successor, {0, 1, 2008, 2012}); }
TEST(Change, ASecondLabelWithTheSameTextIsSeenAtOnce) { expect_exact(twin_display); }
// Ribbed carpet that the labels cut into strips may pass for another symbology, and give a no_read.
TEST(Change, ASlimLabelIsSeenAtOnce) {
  for (const int seed : {0, 1, 2053, 2079}) expect_messages(slim_arrivals, seed);
}
TEST(Change, TheGroundDoesNotKeepALabelAlive) { expect_exact(badge_shown_again, {0, 2022, 2035, 2042}); }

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

TEST(Stitching, NeverJoinsLabelsWhoseBarsTouch) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Film film = swept_stack(random, "1294738260551434", "7294738260551437");
    for (const std::string& text : messages(play(film)))
      EXPECT_EQ(std::ranges::count(film.labels, text), 1) << text;
  }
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
