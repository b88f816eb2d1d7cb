#include <gtest/gtest.h>

#include <algorithm>

#include "change/change_map.hpp"
#include "change/difference_kernels.hpp"
#include "change/reference.hpp"
#include "reader/frame_scanner.hpp"
#include "scan39/system.hpp"
#include "scenes/play.hpp"
#include "scenes/scenery.hpp"
#include "stream/rig.hpp"

// A stream searches only what is new, and misses nothing by that.
namespace scan39::scenes {
namespace {

using namespace std::chrono_literals;
using testing::Texts;

constexpr Rect kView{0, 0, 700, 410};
constexpr float kNoise = 2;
constexpr int kNever = 1000;

/// The frame of the first message if every frame is searched whole.
int first_message_by_full_search(const std::vector<Image>& frames) {
  detail::Stream stream({});
  detail::FrameScanner scanner({}, std::make_shared<detail::Workers>(1));
  for (int frame = 0; frame < std::ssize(frames); ++frame) {
    stream.begin(frame, frame * 33ms, {kView.width, kView.height});
    const auto sightings = scanner.scan(frames[frame].view(), {.expected = testing::expectations_of(stream)});
    if (!messages(stream.take(sightings).events).empty()) return frame;
  }
  return kNever;
}

/// Returns whether a full search reads the label at all.
bool expect_at_most_late(int late, const std::vector<Image>& frames) {
  const int due = first_message_by_full_search(frames);
  if (due + late >= std::ssize(frames)) return false;
  const std::vector<Event> events =
      play({.frames = due + late + 1, .draw = [&](int frame) { return frames[frame]; }});
  EXPECT_EQ(messages(events), Texts{"N3W"}) << "due in frame " << due;
  return true;
}

TEST(Lookout, ALabelThatAppearsInAStillSceneIsAtMostOneFrameLate) {
  constexpr int kTrials = 48;
  int read = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    // Tiny, slim, faint and large in turn.
    const int kind = trial % 4;
    const float narrow = kind == 3 ? random.uniform(3, 4) : random.uniform(kind == 0 ? 1.2F : 1.6F, 2);
    const float reach = 48 * narrow;
    const Label label{
        .text = "N3W",
        .height = kind == 1 ? random.uniform(4, 6) : 14,
        .margin = 1,
        .ink = kind == 2 ? 0.25F : 0.03F,
        .paper = kind == 2 ? 0.35F : 0.8F,
        .pose = {{random.uniform(reach, kView.width - reach), random.uniform(reach, kView.height - reach)},
                 narrow,
                 random.chance(0.5F) ? 90.0F * random.integer(0, 3) : random.uniform(0, 360)}};
    const Image before = scenery(kView.width, kView.height, {}, trial / 4);
    const Image after = scenery(kView.width, kView.height, {label}, trial / 4);
    const int arrival = random.integer(3, 4);
    std::vector<Image> frames;
    frames.reserve(arrival + 3);
    for (int frame = 0; frame < arrival + 3; ++frame)
      frames.push_back(frame_of(frame < arrival ? before : after, kView, kNoise, random));
    read += expect_at_most_late(1, frames) ? 1 : 0;
  }
  EXPECT_GE(read, kTrials * 2 / 3);
}

TEST(Lookout, ALabelThatAPanBringsIntoViewIsAtMostTwoFramesLate) {
  constexpr int kTrials = 16;
  constexpr int kFrames = 24;
  constexpr int kBorder = 260;
  int read = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    // Through each edge, end first and broadside, small and sharp or large and soft.
    const int speed = random.integer(3, 10) * (trial % 2 == 0 ? 1 : -1);
    const bool sideways = trial / 2 % 2 == 0;
    const bool end_first = trial / 4 % 2 == 0;
    const bool large = trial / 8 == 1;
    Label label{.text = "N3W",
                .height = 16,
                .pose = {.narrow = large ? 3.5F : 1.7F, .angle = sideways == end_first ? 0.0F : 90}};
    // Its far side lies twelve frames beyond the edge.
    const float inside = (end_first ? 45 : 8) * label.pose.narrow - static_cast<float>(12 * std::abs(speed));
    const float along =
        (static_cast<float>(sideways ? kView.width : kView.height) / 2 - inside) * (speed > 0 ? 1.0F : -1.0F);
    label.pose.centre = {kBorder + kView.width / 2.0F + (sideways ? along : 0),
                         kBorder + kView.height / 2.0F + (sideways ? 0 : along)};
    const Image scene =
        scenery(kView.width + 2 * kBorder, kView.height + 2 * kBorder, {label}, trial, large ? 2 : 0.6F);
    std::vector<Image> frames;
    frames.reserve(kFrames);
    for (int frame = 0; frame < kFrames; ++frame) {
      const int way = speed * frame;
      frames.push_back(frame_of(
          scene, {kBorder + (sideways ? way : 0), kBorder + (sideways ? 0 : way), kView.width, kView.height},
          kNoise, random));
    }
    read += expect_at_most_late(2, frames) ? 1 : 0;
  }
  EXPECT_GE(read, kTrials * 3 / 4);
}

TEST(Lookout, AStillSceneIsNotSearchedAgainAndKeepsItsLabel) {
  const Image scene = scenery(kView.width, kView.height, {{.text = "STAYS", .pose = {{350, 180}, 2}}}, 1);
  Random random(1);
  StreamDecoder decoder({.reader = {.roi = Rect{13, 7, 650, 400}, .trace = true}});
  int searched = 0;
  std::vector<EventKind> kinds;
  for (int frame = 0; frame < 50; ++frame) {
    const StreamResult result = decoder.push(frame_of(scene, kView, kNoise, random).view(), frame * 33ms);
    searched += result.trace.regions.empty() ? 0 : 1;
    for (const Event& event : result.events) kinds.push_back(event.kind);
    EXPECT_EQ(std::ranges::count(result.labels, "STAYS", &scan39::Label::text), frame > 0 ? 1 : 0);
  }
  EXPECT_LE(searched, 10);
  std::erase(kinds, EventKind::moved);
  EXPECT_EQ(kinds, (std::vector{EventKind::confirmed, EventKind::message}));
}

TEST(Lookout, ARegionOfInterestThatMovesLeavesALabelInItsPlace) {
  const Image scene = scenery(kView.width, kView.height, {{.text = "STAYS", .pose = {{350, 180}, 2}}}, 1);
  Random random(1);
  StreamDecoder decoder;
  for (int frame = 0; frame < 40; ++frame) {
    // It rests, creeps, rests, and then changes its size.
    const int way = 3 * std::clamp(frame - 10, 0, 12);
    const Rect roi{way, way / 2, 600 - std::max(frame - 32, 0), 360};
    const Image image = frame_of(scene, kView, kNoise, random);
    const StreamResult result = decoder.push(image.view().with_roi(roi), frame * 33ms);
    EXPECT_EQ(messages(result.events).size(), frame == 1 ? 1 : 0) << frame;
    if (frame == 0) continue;
    const auto label = std::ranges::find(result.labels, "STAYS", &scan39::Label::text);
    ASSERT_NE(label, result.labels.end()) << frame;
    EXPECT_NEAR(detail::centre_of(label->corners).x, 350, 2) << frame;
  }
}

TEST(Lookout, ARegionOfInterestThatJumpsFindsWhatIsThere) {
  // Two places that differ in one character and in nothing else.
  const Image scene = render(
      {1000,
       200,
       {},
       {{.text = "LOT-1", .pose = {{250, 100}, 1.5F}}, {.text = "LOT-2", .pose = {{750, 100}, 1.5F}}}});
  StreamDecoder decoder;
  for (int frame = 0; frame < 16; ++frame) {
    const Rect roi{frame < 12 ? 0 : 500, 0, 500, 200};
    const Texts due = frame == 1 ? Texts{"LOT-1"} : frame == 13 ? Texts{"LOT-2"} : Texts{};
    EXPECT_EQ(messages(decoder.push(scene.view().with_roi(roi), frame * 33ms).events), due) << frame;
  }
}

TEST(Lookout, NoticesOneOtherCharacterInTheSamePlace) {
  const auto scene_with = [](const char* text) {
    return scenery(kView.width + 100, kView.height, {{.text = text, .pose = {{400, 180}, 1.5F}}}, 2);
  };
  const Image scenes[] = {scene_with("LOT-1"), scene_with("LOT-2")};
  for (const int speed : {0, 5}) {
    Random random(1);
    const auto draw = [&](int frame) {
      return frame_of(scenes[frame < 12 ? 0 : 1], {speed * frame, 0, kView.width, kView.height}, kNoise,
                      random);
    };
    EXPECT_EQ(messages(play({.frames = 18, .draw = draw})), (Texts{"LOT-1", "LOT-2"})) << speed;
  }
}

TEST(Lookout, ARepeatedFrameIsNoChangeWhereANewerOneWasSearched) {
  Random random(1);
  const Image scene = scenery(kView.width, kView.height, {}, 1);
  const Image first = frame_of(scene, kView, kNoise, random);
  detail::Reference reference;
  reference.reset(detail::luma_of(first.view()));
  detail::ChangeMap changes;
  const Rect searched{128, 128, 128, 64};
  for (int frame = 0; frame < 3; ++frame) {
    const Image next = frame_of(scene, kView, kNoise, random);
    changes.compare(detail::luma_of(next.view()), reference, 0);
    reference.take(detail::luma_of(next.view()), searched);
  }
  changes.compare(detail::luma_of(first.view()), reference, 0);
  EXPECT_EQ(changes.most_in(searched), detail::ChangeMap::Change::none);
}

TEST(Lookout, TheReferenceMovesWithTheScene) {
  constexpr int kSide = 130;
  Random random(1);
  Image scene{1000, 1000, std::vector<std::uint8_t>(1'000'000)};
  std::ranges::generate(scene.pixels, [&] { return static_cast<std::uint8_t>(random.bits()); });
  Rect view{100, 800, kSide, kSide};
  const auto picture = [&] { return crop(detail::luma_of(scene.view()), view); };
  detail::Reference reference;
  reference.reset(picture());
  for (int step = 0; step < 100; ++step) {
    // Far enough in one direction to use up the room for moves.
    const detail::Shift shift{random.integer(-16, 6), random.integer(-6, 16)};
    view = shifted(view, detail::Shift{-shift.x, -shift.y});
    reference.move(shift);
    const Rect known = reference.known();
    ASSERT_EQ(known.width, kSide - std::abs(shift.x));
    for (int y = reference.row_from(known.y); y < known.y + known.height; y += detail::Reference::kRowStep)
      ASSERT_TRUE(std::equal(reference.greys(known.x, y), reference.greys(known.x, y) + known.width,
                             picture().address(known.x, y)));
    reference.take(picture(), {0, 0, kSide, kSide});
    reference.mark_complete();
  }
}

TEST(Lookout, ItsKernelsAgreeWithTheirPlainLoops) {
  constexpr int kCount = 77;
  Random random(1);
  std::vector<std::uint8_t> bytes(std::size_t{2} * kCount * detail::kSegment);
  std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(random.bits()); });
  const std::uint8_t* other = &bytes[bytes.size() / 2];
  const std::string usual(vector_target());
  for (const std::string& target : vector_targets()) {
    use_vector_target(target);
    for (const std::ptrdiff_t step : {0, 1, detail::kSegment}) {
      std::array<std::array<std::uint16_t, kCount>, 2> sums{};
      detail::sum_differences(detail::Segments{bytes.data(), step}, detail::Segments{other}, kCount,
                              sums[0].data());
      detail::plain::sum_differences({bytes.data(), step}, {other}, kCount, sums[1].data());
      EXPECT_EQ(sums[0], sums[1]) << target;
    }
    std::array<std::array<std::uint8_t, kCount>, 2> slopes{};
    detail::find_slopes(bytes.data(), other, kCount, slopes[0].data());
    detail::plain::find_slopes(bytes.data(), other, kCount, slopes[1].data());
    EXPECT_EQ(slopes[0], slopes[1]) << target;
  }
  use_vector_target(usual);
}

}  // namespace
}  // namespace scan39::scenes
