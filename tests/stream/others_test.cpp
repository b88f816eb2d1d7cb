// Barcodes of other symbologies. The samples' tests have zxing-cpp for the other reader.

#include <gtest/gtest.h>

#include "scan39/reader.hpp"
#include "support/stage.hpp"

namespace scan39::testing {
namespace {

/// Code 128 of so many characters, without a right check.
scenes::Label code128(int characters, Point centre, float angle = 0) {
  constexpr std::array<std::string_view, 6> kCharacters{"111323", "131123", "112313",
                                                        "132311", "213131", "311321"};
  std::string widths = "211214";
  for (int i = 0; i < characters; ++i) widths += kCharacters[i % kCharacters.size()];
  scenes::Label label{.pose = {centre, 2, angle}};
  for (const char width : widths + "2331112") label.elements.push_back(static_cast<float>(width - '0'));
  return label;
}

/// Reads a barcode as the count of its bars, if they are upright and have their quiet zones.
std::optional<OtherSymbol> count_bars(const FrameView& crop) {
  const auto count_in = [&](int y) {
    const std::uint8_t* row = crop.data() + y * crop.row_stride();
    int bars = 0;
    for (int x = 1; x < crop.width(); ++x) bars += row[x - 1] >= 128 && row[x] < 128 ? 1 : 0;
    return bars;
  };
  const int bars = count_in(crop.height() / 4);
  if (bars != count_in(crop.height() * 3 / 4)) return {};
  return OtherSymbol{"bars:" + std::to_string(bars), "]C0"};
}

TEST(Others, AreTrackedAndReportedOnceWithTheirOwnIdentifier) {
  Stage stage({.reader = {.check = Check::strip, .other_reader = count_bars}, .append = true});
  for (int step = 0; step < 20; ++step) {
    const auto shift = static_cast<float>(step);
    stage.show({code128(6, {180 + 5 * shift, 100}, 20 - shift), label_at("CODE 39R", {240, 250})}, 1);
  }
  stage.show({code128(8, {275, 100})}, 30);
  stage.keep(stage.decoder.finish());
  Texts messages;
  for (const Event& event : stage.events) {
    if (event.kind == EventKind::message) messages.push_back(event.symbology_id + event.text);
  }
  std::ranges::sort(messages);
  EXPECT_EQ(messages, (Texts{"]A3CODE 39", "]C0bars:25", "]C0bars:31"}));
  EXPECT_EQ(stage.texts(EventKind::no_read), Texts{});
  EXPECT_EQ(stage.texts(EventKind::lost).size(), 3U);
}

TEST(Others, AReaderGetsThemAtAnyAngleAndAppliesTheRulesForText) {
  for (const float angle : {0.F, 33.F, 90.F, 200.F}) {
    const scenes::Image image = frame_with({code128(6, {240, 150}, angle)});
    EXPECT_EQ(texts_of(Reader({.other_reader = count_bars}).read(image.view())), Texts{"bars:25"}) << angle;
  }
  Reader reader({.pattern = "[0-9]+", .other_reader = count_bars});
  EXPECT_TRUE(reader.read(frame_with({code128(6, {240, 150})}).view()).empty());
  EXPECT_EQ(reader.unread().at(0).rule, "pattern");
}

TEST(Others, NeitherCode39NorACutBarcodeComesInThisWay) {
  Stage guessing({.reader = {.other_reader = [](const FrameView&) { return OtherSymbol{"GUESS", "]A0"}; }}});
  guessing.show({code128(6, {240, 150})});
  EXPECT_EQ(guessing.texts(), Texts{});
  Stage cut({.reader = {.other_reader = count_bars}});
  cut.show({code128(12, {100, 150})});
  EXPECT_EQ(cut.texts(), Texts{});
}

TEST(Others, AFaultOfTheOtherReaderIsThrownAndTheStreamGoesOn) {
  Stage stage({.reader = {.other_reader = [](const FrameView&) { return OtherSymbol{"TEXT", "C0"}; }}});
  const std::vector labels{code128(6, {240, 60}), label_at("OWN", {240, 220})};
  for (int frame = 0; frame < 2; ++frame) EXPECT_THROW(stage.show(labels, 1), Error);
  stage.keep(stage.decoder.finish());
  EXPECT_EQ(stage.texts(), Texts{"OWN"});
}

TEST(Others, CanBeKeptOutOfTheNoReads) {
  const std::vector labels{code128(6, {240, 60}), covered(label_at("SPOILT", {240, 220}))};
  for (const bool ignore : {false, true}) {
    Stage stage({.reader = {.ignore_others = ignore}});
    stage.show(labels, 30);
    stage.keep(stage.decoder.finish());
    EXPECT_EQ(stage.texts(EventKind::no_read).size(), ignore ? 1U : 2U);
    Reader reader({.ignore_others = ignore});
    EXPECT_TRUE(reader.read(frame_with(labels).view()).empty());
    EXPECT_EQ(reader.unread().size(), ignore ? 1U : 2U);
  }
}

}  // namespace
}  // namespace scan39::testing
