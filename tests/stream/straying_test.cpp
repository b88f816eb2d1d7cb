#include <gtest/gtest.h>

#include <array>

#include "stream/identity.hpp"
#include "stream/presence.hpp"
#include "stream/sightings.hpp"

// Covers and look-alikes must not lead a track away from its label.
namespace scan39::testing {
namespace {

using detail::Track;
using namespace std::chrono_literals;

constexpr detail::FrameSize kFrame{960, 540};

detail::Moment moment_of(int frame) { return {.now = frame * 40ms, .before = (frame - 1) * 40ms}; }

/// Of a label that rests, and was read in `first` and the frame after it.
Track resting_track(int first, const Place& place = {}) {
  Track track{.motion = {corners_at(place), {}, 1000}};
  for (const int frame : {first, first + 1}) {
    track.motion.predict(0.04F);
    track.observe(read("1234", place), true, moment_of(frame));
  }
  return track;
}

Track confirmed_track() {
  Track track = resting_track(1);
  track.state = Track::State::supported;
  return track;
}

void coast(Track& track, int frame, const detail::Presence& presence) {
  track.motion.predict(0.04F);
  track.coast(presence, detail::Testimony::silent, moment_of(frame));
}

TEST(Straying, OneFaintLikenessIsTakenBack) {
  Track track = confirmed_track();
  coast(track, 3, {.corners = corners_at({.x = 630}), .is_faint = true});
  coast(track, 4, {});
  EXPECT_FLOAT_EQ(track.motion.outline().centre.x, 480);
  EXPECT_EQ(track.motion.velocity(), Point{});
}

TEST(Straying, MereBarsGiveNoSpeed) {
  Track track = confirmed_track();
  coast(track, 3, {.corners = corners_at({.x = 580}), .is_rough = true});
  EXPECT_FLOAT_EQ(track.motion.outline().centre.x, 580);
  EXPECT_EQ(track.motion.velocity(), Point{});
  track.motion.predict(0.04F);
  track.observe(read("1234"), true, moment_of(4));
  EXPECT_EQ(track.motion.velocity(), Point{});
}

TEST(Straying, BarsThatRunOnIntoTheGroundMoveALabelOnlyAcross) {
  const std::array sightings{bars({.x = 240, .y = 280, .width = 480})};
  const Point centre = detail::centre_of(
      detail::presence_of(confirmed_track(), sightings, {}, nullptr).corners.value_or(Corners{}));
  EXPECT_NEAR(centre.x, 480, 0.1);
  EXPECT_NEAR(centre.y, 280, 0.1);
}

TEST(Straying, BarsThatACoverCutsShortLeaveTheShape) {
  Track track = confirmed_track();
  track.observe(glimpse("1?34", {.y = 285, .height = 20}), true, moment_of(3));
  EXPECT_NEAR(track.motion.outline().height, 50, 0.1);
  EXPECT_NEAR(track.motion.outline().centre.y, 270, 0.1);
}

TEST(Straying, ATrackStaysOnBarsThatSupportItAndAreTooHighForIt) {
  Track track = confirmed_track();
  coast(track, 3, {.corners = corners_at({.y = 220})});
  const Place high{.height = 200};
  for (int frame = 4; frame < 12; ++frame) {
    track.motion.predict(0.04F);
    track.observe(glimpse("1?34", high), true, moment_of(frame));
  }
  EXPECT_TRUE(detail::Outline(corners_at(high)).contains(track.motion.outline().centre));
}

TEST(Straying, ATrackThatHurriesOnWhileTheLabelStandsIsNoOtherCarton) {
  const auto is_same_when_read_from = [](int first) {
    Track older = confirmed_track();
    for (int frame = 3; frame <= 5; ++frame)
      coast(older, frame, {.corners = corners_at({.x = 480 + 150 * static_cast<float>(frame - 2)})});
    return detail::is_same_label(older, resting_track(first), {}, kFrame);
  };
  EXPECT_TRUE(is_same_when_read_from(4));
  EXPECT_FALSE(is_same_when_read_from(6));
}

// On a shelf that sweeps past, a blurred label's track can slip to the next one and stay where it was.
TEST(Straying, ATrackThatWasContradictedDoesNotShowThatItsLabelStayed) {
  const auto is_same_after = [](detail::Testimony testimony) {
    const detail::Presence in_place{.corners = corners_at({}), .shows_bars = true, .barcode_share = 1};
    Track older = confirmed_track();
    older.coast(in_place, testimony, moment_of(3));
    for (int frame = 4; frame <= 6; ++frame) coast(older, frame, in_place);
    return detail::is_same_label(older, resting_track(5, {.x = 200}), {}, kFrame);
  };
  EXPECT_TRUE(is_same_after(detail::Testimony::contradicts));
  EXPECT_FALSE(is_same_after(detail::Testimony::silent));
}

// The smear of a carton that sets off can look like other characters.
TEST(Straying, AContradictedTrackThatLeavesTheFrameMakesWayForTheNextCarton) {
  Track older = confirmed_track();
  older.coast({}, detail::Testimony::contradicts, moment_of(3));
  for (int frame = 4; frame <= 6; ++frame)
    coast(older, frame, {.corners = corners_at({.x = 480 + 150 * static_cast<float>(frame - 3)})});
  EXPECT_FALSE(detail::is_same_label(older, resting_track(7), {}, kFrame));
}

TEST(Straying, ALabelWithoutWidthDoesNotGrow) {
  const Corners line = corners_at({.width = 0});
  EXPECT_NEAR(detail::Outline(detail::scaled_to(line, 240)).height, detail::Outline(line).height, 0.1);
}

}  // namespace
}  // namespace scan39::testing
