#include <gtest/gtest.h>

#include <stdexcept>

#include "scan39/error.hpp"
#include "stream/rig.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;

TEST(NoRead, ComesOnceWithTheHint) {
  Rig rig;
  rig.show({bars({}, Hint::blurred)}, 100);
  ASSERT_EQ(rig.events.size(), 1U);
  EXPECT_EQ(rig.events[0].kind, EventKind::no_read);
  EXPECT_EQ(rig.events[0].hint, Hint::blurred);
  EXPECT_EQ(rig.events[0].timestamp, 1s);
  EXPECT_EQ(rig.labels.at(0).hint, Hint::blurred);
  rig.show({read("AB")}, 2);
  EXPECT_EQ(rig.of(EventKind::message).at(0).label_id, rig.events[0].label_id);
}

TEST(NoRead, ComesForAFastLabelThatLeavesUnreadAndNotForAFlicker) {
  Rig rig;
  rig.show({bars({.y = 60, .degrees = 90})}, 2);
  rig.pause();
  for (const float x : {200.0F, 350.0F, 500.0F, 650.0F, 800.0F}) rig.show({bars({.x = x}, Hint::too_dark)});
  rig.show({bars({.x = 895, .width = 130}, Hint::cut_off)});
  rig.pause();
  ASSERT_EQ(rig.events.size(), 1U);
  EXPECT_EQ(rig.events[0].hint, Hint::too_dark);
}

TEST(NoRead, ComesBesideAConfirmedLabel) {
  Rig rig;
  rig.show({read("AB"), bars({.y = 100})}, 40);
  EXPECT_EQ(rig.labels.size(), 2U);
  EXPECT_EQ(rig.of(EventKind::no_read).size(), 1U);
}

TEST(NoRead, DoesNotComeForBarsThatKeepChangingTheirSize) {
  Rig rig;
  for (int i = 0; i < 100; ++i) rig.show({bars({.width = i % 2 == 0 ? 100.0F : 300.0F})});
  rig.finish();
  EXPECT_TRUE(rig.events.empty());
}

TEST(NoRead, DoesNotComeForTextureThatNowAndThenLooksLikeABarcode) {
  Rig rig;
  detail::Sighting grain = bars({}, Hint::cut_off);
  grain.likeness = detail::Likeness::texture;
  for (int i = 0; i < 20; ++i) {
    rig.show({bars()});
    rig.show({grain}, 3);
  }
  EXPECT_TRUE(rig.labels.empty());
  rig.finish();
  EXPECT_TRUE(rig.events.empty());
}

TEST(NoRead, SaysWhenTheOptionsRefuseALabel) {
  Rig rig({.reader = {.check = Check::strip}});
  rig.present({"12345G", "12345F"});
  EXPECT_EQ(rig.texts(), Texts{"12345"});
  ASSERT_EQ(rig.of(EventKind::no_read).size(), 1U);
  EXPECT_EQ(rig.events[0].hint, Hint::refused);
}

TEST(Stream, AValidatorThatThrowsCostsOnlyItsOwnLabel) {
  Rig rig({.reader = {.validator = [](std::string_view text) {
             return text == "BAD" ? throw std::runtime_error("no database") : true;
           }}});
  const Sightings both{read("BAD", {.y = 100}), read("GOOD")};
  rig.show(both);
  EXPECT_THROW(rig.show(both), std::runtime_error);
  rig.show(both, 3);
  EXPECT_EQ(rig.texts(), Texts{"GOOD"});
  EXPECT_EQ(rig.of(EventKind::message).at(0).frame, 1);
}

TEST(Stream, AControlFunctionIsNoMessageAndNoSegment) {
  Rig rig({.reader = {.control_functions = true}, .append = true});
  rig.present({" A", "$%", "B"});
  EXPECT_EQ(rig.of(EventKind::control_function).at(0).control_function, 1);
  EXPECT_EQ(rig.texts(), Texts{"AB"});
}

TEST(Stream, NamesTheOptionThatIsWrong) {
  for (const auto& [options, name] : std::vector<std::pair<StreamOptions, std::string>>{
           {{.confirm = 0}, "confirm"},
           {{.forget = -1ms}, "forget"},
           {{.frame_budget = -1ms}, "frame_budget"},
           {{.append_commands = true}, "append_commands"},
           {{.append_limit = 0}, "append_limit"},
           {{.append_limit = limits::kMaxAppendBytes + 1}, "append_limit"},
           {{.reader = {.threads = -1}}, "threads"}}) {
    try {
      const StreamDecoder decoder(options);
      ADD_FAILURE() << name;
    } catch (const Error& error) {
      EXPECT_NE(std::string(error.what()).find(name), std::string::npos) << error.what();
    }
  }
}

TEST(AppendReset, DoesNotTakeAWaitingCommandForText) {
  Rig rig({.append = true, .append_commands = true});
  rig.show({read(" HEAD", {300, 100}), read("+", {300, 400})}, 3);
  rig.stream.reset();
  rig.finish();
  EXPECT_EQ(rig.texts(EventKind::confirmed).size(), 2U);
  EXPECT_EQ(rig.texts(EventKind::segment_cleared), Texts{"HEAD"});
}

}  // namespace
}  // namespace scan39::testing
