#include <gtest/gtest.h>

#include "scan39/reader.hpp"
#include "scenes/play.hpp"
#include "support/scenes.hpp"

// What is said of bars that give no value.
namespace scan39::testing {
namespace {

using Hints = std::vector<Hint>;

Hints hints_of(const scenes::Image& image, const ReaderOptions& options = {}) {
  Reader reader(options);
  EXPECT_EQ(texts_of(reader.read(image.view())), Texts{});
  Hints hints;
  for (const UnreadLabel& label : reader.unread()) hints.push_back(label.hint);
  return hints;
}

/// The widths of bars and spaces in turn, as digits.
scenes::Label foreign(std::string_view widths, Point centre) {
  scenes::Label label{.pose = {centre, 2.5F}};
  for (const char width : widths) label.elements.push_back(static_cast<float>(width - '0'));
  return label;
}

constexpr std::string_view kCode128 = "2112141113231311231313211123131321131323112113132311132331112";
constexpr std::string_view kEan8 = "1112221212214111132111111231111413121213111";
constexpr std::string_view kInterleaved2Of5 = "1111311311113331331111133113331111131113113331311133131131311";

TEST(Unread, AReaderGivesTheReasonAndThePlace) {
  const scenes::Scene scene = scenes::scene_around({.text = "12345G"});
  Reader reader({.check = Check::verify});
  EXPECT_TRUE(reader.read(scenes::render(scene).view()).empty());
  ASSERT_EQ(reader.unread().size(), 1U);
  EXPECT_EQ(reader.unread()[0].hint, Hint::refused);
  EXPECT_LT(largest_distance(reader.unread()[0].corners, scenes::corners_of(scene.labels[0])), 4);
  EXPECT_EQ(texts_of(reader.read(picture_of("12345F").view())), Texts{"12345F"});
  EXPECT_TRUE(reader.unread().empty());
}

TEST(Unread, NamesTheCause) {
  const auto hints = [](scenes::Pose pose, float defocus) {
    return hints_of(scenes::render(
        {.labels = {{.text = "PART-1947", .height = 40, .pose = pose}}, .camera = {.defocus = defocus}}));
  };
  EXPECT_EQ(hints({{600, 120}, 2.5F}, 0.4F), Hints{Hint::cut_off});
  EXPECT_EQ(hints({{320, 120}, 2.5F}, 4.6F), Hints{Hint::blurred});
  EXPECT_EQ(hints({{320, 120}, 0.5F}, 0.7F), Hints{Hint::too_small});
}

TEST(Unread, AMissingQuietZone) {
  scenes::Label label{.elements = scenes::code39_elements("CROWDED"), .pose = {{320, 120}, 2.5F}};
  label.elements.insert(label.elements.end(), {1, 6});
  EXPECT_EQ(hints_of(scenes::render({.labels = {label}})), Hints{Hint::no_quiet_zone});
}

TEST(Unread, ASymbolPastTheLengthLimit) {
  const std::string text = scenes::Random(1).text(limits::kMaxSymbolLength + 1);
  EXPECT_EQ(hints_of(scenes::render(scenes::scene_around({.text = text, .pose = {.narrow = 1.5F}}, 120))),
            Hints{Hint::too_long});
}

TEST(Unread, APleat) {
  const scenes::Label label{.text = "FOLDED 12",
                            .margin = 7,
                            .pose = {{320, 120}, 2.5F},
                            .pleat = {.at = 0.4F, .hidden = 14.5F, .step = 3}};
  EXPECT_EQ(hints_of(scenes::render({.labels = {label}})), Hints{Hint::covered});
}

TEST(Unread, LabelsThatTheAllowanceOfWorkDoesNotReach) {
  scenes::Random random(1);
  scenes::Scene scene{1900, 1000, {}, {}, {.noise = 2}};
  for (int i = 0; i < 80; ++i) {
    const std::div_t place = std::div(i, 5);
    const Point centre{200 + 370 * static_cast<float>(place.rem), 40 + 61 * static_cast<float>(place.quot)};
    const scenes::Blemish strap{scenes::Blemish::Kind::cover, {0.5F, 0.5F}, 14, 300};
    scene.labels.push_back({.text = random.text(7), .height = 16, .blemishes = {strap}, .pose = {centre}});
  }
  const Hints hints = hints_of(scenes::render(scene));
  EXPECT_GT(std::ranges::count(hints, Hint::covered), 0);
  EXPECT_GT(std::ranges::count(hints, Hint::passed_over), 0);
}

TEST(Unread, TexturesAreNoLabels) {
  scenes::Random random(1);
  for (const scenes::Texture texture : scenes::kTextures)
    EXPECT_EQ(hints_of(bare_ground(random, texture).draw(0)), Hints{});
}

TEST(Unread, AnotherSymbologyIsToldOnceWhileItIsInView) {
  for (const std::string_view widths : {kCode128, kEan8, kInterleaved2Of5}) {
    scenes::Image image = scenes::render({.labels = {foreign(widths, {320, 120})}, .camera = {.noise = 2}});
    EXPECT_EQ(hints_of(image), Hints{Hint::other_symbology}) << widths;
    const std::vector<Event> events = scenes::play({.frames = 80, .draw = [&](int) { return image; }});
    ASSERT_EQ(events.size(), 1U);
    EXPECT_EQ(events[0].hint, Hint::other_symbology);
  }
}

TEST(Unread, AnotherSymbologyDoesNotHoldUpAMessage) {
  scenes::Image image = scenes::render(
      {.labels = {foreign(kCode128, {320, 60}), {.text = "LAST", .pose = {{320, 170}, 2.5F}}}});
  const std::vector<Event> events =
      scenes::play({.frames = 20, .draw = [&](int) { return image; }}, {.append = true});
  const auto message = std::ranges::find(events, EventKind::message, &Event::kind);
  ASSERT_NE(message, events.end());
  EXPECT_EQ(message->frame, 1);
}

}  // namespace
}  // namespace scan39::testing
