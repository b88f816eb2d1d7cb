// The clauses that bind a reader, shown on whole pictures.

#include <gtest/gtest.h>

#include <chrono>

#include "standard/specimen.hpp"

namespace scan39 {
namespace {

using namespace std::chrono_literals;
using Texts = std::vector<std::string>;

Texts read(const Shot& shot, const ReaderOptions& options = {}) {
  Texts texts;
  for (const Symbol& symbol : Reader(options).read(shot.frame())) texts.push_back(symbol.text);
  return texts;
}

/// Shows each symbol for three frames, with a second of blank paper after it.
Texts messages(const std::vector<Artwork>& artworks, const StreamOptions& options) {
  StreamDecoder decoder(options);
  Texts texts;
  std::chrono::milliseconds time = 0ms;
  for (const Artwork& artwork : artworks) {
    const Shot shown = shoot({.raw = artwork.raw, .pixels = 3});
    const Shot blank = shoot({.raw = artwork.raw, .pixels = 3, .ink = 255});
    for (int frame = 0; frame < 13; ++frame, time += 100ms) {
      for (const Event& event : decoder.push((frame < 3 ? shown : blank).frame(), time).events) {
        if (event.kind == EventKind::message) texts.push_back(event.text);
      }
    }
  }
  return texts;
}

TEST(Reading, TakesAll43CharactersInBothDirections) {
  const std::string all = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";
  for (const double degrees : {0, 180})
    EXPECT_EQ(read(shoot({.raw = all, .pixels = 3, .degrees = degrees})), Texts{all});
}

TEST(Reading, TakesOneCharacterOrMany) {
  for (const std::string& raw : {std::string("7"), std::string(80, 'K')})
    EXPECT_EQ(read(shoot({.raw = raw, .pixels = 2})), Texts{raw});
}

TEST(Reading, TakesEveryRatioAndGapThatTheStandardAllows) {
  for (const double ratio : {1.8, 2.0, 3.0, 3.4}) {
    for (const double gap : {1.0, 5.3})
      EXPECT_EQ(read(shoot({.raw = "PA1P", .pixels = 4, .ratio = ratio, .gap = gap, .margin = 10})),
                Texts{"PA1P"})
          << ratio << " " << gap;
  }
}

TEST(Reading, RefusesASymbolWithoutItsStopCharacter) {
  EXPECT_EQ(read(shoot({.raw = "ABC", .marks = {{.x = 64, .width = 16, .level = 255}}})), Texts{});
}

TEST(Reading, KeepsToTheApplicationsRatioAndGap) {
  EXPECT_EQ(read(shoot({.ratio = 2}), {.min_ratio = 2.6F}), Texts{});
  EXPECT_EQ(read(shoot({.ratio = 3}), {.min_ratio = 2.6F}), Texts{"A1"});
  EXPECT_EQ(read(shoot({.ratio = 3}), {.max_ratio = 2.4F}), Texts{});
  EXPECT_EQ(read(shoot({.gap = 5}), {.max_gap = 2}), Texts{});
}

TEST(Reading, AppliesTheDataOptions) {
  const Shot shot = shoot({.raw = "A+I+MI+DW", .pixels = 3});
  EXPECT_EQ(read(shot, {.check = Check::strip, .full_ascii = true}), Texts{"AimId"});
  EXPECT_EQ(read(shot, {.max_length = 8}), Texts{});
}

TEST(Reading, JoinsTheWritersSegments) {
  const std::vector<Artwork> segments = make_segments("Hello, all", 9, {.check = true, .full_ascii = true});
  ASSERT_GT(segments.size(), 2U);
  EXPECT_EQ(messages(segments, {.reader = {.check = Check::strip, .full_ascii = true}, .append = true}),
            Texts{"Hello, all"});
}

TEST(Reading, JoinsOnlyWhenAskedAndThenStartsAfresh) {
  const std::vector<Artwork> artworks = {make(" AB"), make("CD"), make("EF")};
  EXPECT_EQ(messages(artworks, {.append = true}), (Texts{"ABCD", "EF"}));
  EXPECT_EQ(messages(artworks, {}), (Texts{" AB", "CD", "EF"}));
}

TEST(Reading, CanBehaveAsAHardwareScannersBuffer) {
  const std::string hundred(100, 'A');
  const StreamOptions options{.append = true, .append_commands = true, .append_limit = 200};
  const Artwork half = make(' ' + hundred);
  EXPECT_EQ(messages({half, half, make("+")}, options), Texts{hundred + hundred});
  EXPECT_EQ(messages({half, half, make(" B"), make("+")}, options), Texts{});
  EXPECT_EQ(messages({make(" AB"), make("-"), make("CD"), make("CD")}, options), (Texts{"CD", "CD"}));
}

TEST(Reading, FindsMisprintsForTheVerifier) {
  const auto limiting = [](const Specimen& specimen) {
    const std::vector<Grading> gradings = grade(shoot(specimen).frame());
    EXPECT_EQ(gradings.size(), 1U);
    return gradings.empty() ? Parameter::min_reflectance : gradings[0].limiting;
  };
  EXPECT_EQ(limiting({.degrees = 30}), std::nullopt);
  EXPECT_EQ(limiting({.ratio = 4}), Parameter::ratio);
  EXPECT_EQ(limiting({.gap = 7}), Parameter::gap);
  EXPECT_EQ(limiting({.pixels = 8, .ratio = 2, .growth = 0.55}), Parameter::decode);
}

}  // namespace
}  // namespace scan39
