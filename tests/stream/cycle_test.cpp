#include <gtest/gtest.h>

#include "support/stage.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;

struct Cycles : Stage {
  explicit Cycles(StreamOptions options = {}) : Stage(in_cycles(std::move(options))) {}

  static StreamOptions in_cycles(StreamOptions options) {
    options.cycle = 400ms;
    return options;
  }
  void trigger(std::uint64_t token) { keep(decoder.trigger(token)); }
  void stop() { keep(decoder.end_cycle()); }
};

TEST(Cycle, EachWayOfClosingGivesOneAnswerWithItsOwnToken) {
  Cycles belt;
  belt.show({label_at("BEFORE")});
  belt.stop();
  belt.trigger(1);
  belt.show({label_at("ONE")}, 2);
  EXPECT_EQ(belt.cycles.size(), 1U);
  belt.show({label_at("BETWEEN")});
  EXPECT_TRUE(belt.last.skipped);
  belt.trigger(2);
  belt.show({covered(label_at("SPOILT"))}, 10);
  EXPECT_EQ(belt.cycles.size(), 1U);
  belt.show({label_at("LATE")});
  belt.trigger(3);
  belt.show({});
  belt.stop();
  belt.stop();
  belt.trigger(4);
  belt.trigger(5);
  belt.show({label_at("LAST")}, 1);
  belt.keep(belt.decoder.finish());
  EXPECT_EQ(belt.cycles, (Texts{"1 count: ONE", "2 time_limit: (covered)", "3 stopped: (no_barcode)",
                                "4 trigger: (no_frames)", "5 stopped: LAST"}));
  EXPECT_EQ(belt.texts(), (Texts{"ONE", "LAST"}));
}

TEST(Cycle, OneFrameForEachTriggerReadsEveryParcelAndNeverTheOneBefore) {
  Cycles belt;
  for (const scenes::Label& label : {label_at("BOX-1"), label_at("BOX-1"), label_at("BOX-2"),
                                     covered(label_at("BOX-2")), label_at("BOX-3")}) {
    belt.trigger(0);
    belt.show({label}, 1);
    belt.stop();
  }
  EXPECT_EQ(belt.cycles, (Texts{"0 stopped: BOX-1", "0 stopped: BOX-1", "0 stopped: BOX-2",
                                "0 stopped: (covered)", "0 stopped: BOX-3"}));
}

TEST(Cycle, FewerFramesThanConfirmMustAllAgree) {
  Cycles belt({.confirm = 3});
  for (const char* second : {"BOX-1", "BOX-7", ""}) {
    belt.trigger(0);
    belt.show({label_at("BOX-1")}, 1);
    belt.show(*second == 0 ? std::vector<scenes::Label>() : std::vector{label_at(second)}, 1);
    belt.stop();
  }
  EXPECT_EQ(belt.cycles, (Texts{"0 stopped: BOX-1", "0 stopped: (unknown)", "0 stopped: (unknown)"}));
}

TEST(Cycle, OnlyAStreamOfOneFrameIsConfirmedByOne) {
  Stage stage({});
  stage.show({label_at("ALONE")}, 1);
  stage.keep(stage.decoder.finish());
  stage.show({}, 1);
  stage.show({label_at("GLIMPSE")}, 1);
  stage.keep(stage.decoder.finish());
  EXPECT_EQ(stage.texts(), Texts{"ALONE"});
}

TEST(Cycle, GivesDistinctLabelsInOrder) {
  const std::vector sheet{label_at("C", {120, 250}), label_at("B", {360, 150}), label_at("A", {120, 155}),
                          label_at("C", {360, 250})};
  std::vector more = sheet;
  more.push_back(label_at("LATE", {240, 50}));
  for (const auto& [expect, answer] : {std::pair{0, "0 time_limit: A B C LATE"},
                                       {4, "0 count: A B C LATE"},
                                       {5, "0 time_limit: A B C LATE"},
                                       {2, "0 count: A B C"}}) {
    Cycles belt({.expect = expect});
    belt.trigger(0);
    belt.show(sheet, 3);
    belt.show(more, 10);
    EXPECT_EQ(belt.cycles, Texts{answer});
  }
}

TEST(Cycle, TheNoReadTellsOfARefusalBeforeAllElse) {
  Cycles belt({.reader = {.pattern = "[0-9]+"}});
  belt.trigger(0);
  belt.show({covered(label_at("12345678", {240, 60})), label_at("AB", {240, 200})});
  belt.stop();
  const Event no_read = belt.last.cycle.value().no_read.value();
  EXPECT_EQ(no_read.hint, Hint::refused);
  EXPECT_EQ(no_read.text + " " + no_read.rule, "AB pattern");
}

TEST(Cycle, SuppressKeepsTheParcelBeforeOutOfTheAnswer) {
  Cycles belt({.suppress = 2s});
  const scenes::Label first = label_at("FIRST", {240, 60});
  belt.trigger(1);
  belt.show({first});
  belt.trigger(2);
  belt.show({first});
  belt.show({first, label_at("SECOND", {240, 200})});
  belt.trigger(3);
  belt.show({first}, 50);
  belt.trigger(4);
  belt.show({first});
  EXPECT_EQ(belt.cycles,
            (Texts{"1 count: FIRST", "2 count: SECOND", "3 time_limit: (suppressed)", "4 count: FIRST"}));
}

TEST(Cycle, AValidatorThatThrowsCostsNoAnswer) {
  Cycles belt({.reader = {.validator = [](std::string_view) -> bool { throw std::runtime_error("no"); }}});
  belt.trigger(1);
  belt.show({label_at("A")}, 1);
  belt.stop();
  EXPECT_EQ(belt.cycles, Texts{"1 stopped: (refused)"});
  EXPECT_THROW(belt.show({}, 1), std::runtime_error);
}

TEST(Cycle, NeedsItsOption) {
  EXPECT_THROW(static_cast<void>(StreamDecoder().trigger()), OptionError);
  EXPECT_THROW(StreamDecoder({.expect = 2}), OptionError);
}

}  // namespace
}  // namespace scan39::testing
