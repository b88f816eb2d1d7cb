// What must be read with the default options.

#include "core/shots.hpp"

namespace scan39::testing {
namespace {

using scenes::Blemish;
using scenes::Label;

TEST(Reading, EveryAngleInBothPolarities) {
  for (int angle = 0; angle < 360; angle += 13) {
    expect_read({.text = "ANGLE-39",
                 .caption = true,
                 .inverted = angle % 2 == 1,
                 .pose = {.angle = static_cast<float>(angle)}});
  }
}

TEST(Reading, EveryCharacterAndLength) {
  expect_read({.text = std::string(scenes::kCode39Characters)});
  expect_read({.text = "P"});
  expect_read({.text = "  "});
  scenes::Random random(1);
  expect_read({.text = random.text(limits::kMaxSymbolLength), .pose = {.narrow = 1.5F, .angle = 181}});
  EXPECT_EQ(read(shoot({.text = random.text(limits::kMaxSymbolLength + 1), .pose = {.narrow = 1.5F}})),
            Texts{});
}

TEST(Reading, EveryScale) {
  for (const float narrow : {0.8F, 1.0F, 1.3F, 2.0F, 3.5F, 6.0F, 11.0F, 24.0F}) {
    SCOPED_TRACE(narrow);
    expect_read({.text = "SIZE", .height = 22, .pose = {.narrow = narrow, .angle = 4}});
  }
}

TEST(Reading, ASmallLabelInALargePicture) {
  const Label label{.text = "BM0012345", .caption = true, .pose = {{2900, 700}, 0.9F, 93}};
  EXPECT_EQ(read(scenes::render(
                {4000, 3000, {.boxes = 60, .lettering = 40, .gratings = 8}, {label}, {.noise = 2}})),
            Texts{label.text});
}

// A region or a ribbon that runs on from the bars into the lettering is poor as a whole.
TEST(Reading, ALowStickerAmidLettering) {
  for (int row = 0; row < 8; ++row) {
    const float y = 100 + static_cast<float>(row);
    const Label sticker{.text = "PAX32646", .height = 14, .caption = true, .pose = {{400, y}, 1.1F}};
    EXPECT_EQ(
        read(scenes::render({800, 200, {.boxes = 6, .lettering = 24, .seed = 3}, {sticker}, {.noise = 2}})),
        Texts{sticker.text})
        << row;
  }
}

TEST(Reading, RatiosGapsAndBarGrowth) {
  for (const float ratio : {1.8F, 2.5F, 3.4F}) {
    for (const float gap : {1.0F, 3.0F, 5.3F}) {
      for (const float growth : {-0.5F, 0.0F, 0.5F}) {
        expect_read({.text = "AP12P$Z", .ratio = ratio, .gap = gap, .growth = growth, .pose = {.narrow = 3}});
      }
    }
  }
}

TEST(Reading, TightQuietZones) {
  expect_read({.text = "TIGHT", .quiet_zone = 3.5F, .pose = {.narrow = 3}});
  expect_read({.text = "TIGHT", .quiet_zone = 5, .pose = {.narrow = 3}}, {.defocus = 2, .noise = 2});
}

TEST(Reading, PerspectiveCurvesAndCreases) {
  expect_read({.text = "TILTED 123", .pose = {.narrow = 4, .yaw = 55, .pitch = 30}});
  expect_read({.text = "TILTED 123", .pose = {.narrow = 4, .yaw = -45}}, {.defocus = 1.6F, .noise = 2});
  expect_read({.text = "BOTTLE 123", .pose = {.narrow = 4, .bend = 110}});
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    EXPECT_EQ(read(shoot({.text = "RECEIPT 77", .height = 16, .pose = {.creases = 2}, .seed = seed})),
              Texts{"RECEIPT 77"});
  }
}

// Bars that each stand a little higher or lower than the last make small steps by chance.
TEST(Reading, RaggedEndsAreNoPleat) {
  const scenes::Image flat = shoot({.text = "RECEIPT 77", .height = 20, .margin = 12, .pose = {.narrow = 2}});
  scenes::Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    scenes::Image ragged = flat;
    for (int x = 0, drop = 0; x < flat.width; ++x) {
      if (x % 6 == 0) drop = random.integer(0, 3);
      for (int y = drop; y < flat.height; ++y)
        ragged.pixels[y * flat.width + x] = flat.pixels[(y - drop) * flat.width + x];
    }
    EXPECT_EQ(read(ragged), Texts{"RECEIPT 77"}) << trial;
  }
}

TEST(Reading, BarsThreeNarrowElementsHigh) {
  // At this height some places on the pixel grid hide the bars from the locator.
  int found = 0;
  for (int angle = 0; angle < 360; angle += 9) {
    const Label label{
        .text = "SLIM LABEL 39", .height = 3, .pose = {.narrow = 3, .angle = static_cast<float>(angle)}};
    found += read(shoot(label)) == Texts{label.text} ? 1 : 0;
  }
  EXPECT_GE(found, 34);
}

TEST(Reading, SlimUprightBarsAtAnyPlaceOnTheCells) {
  for (int place = 0; place < 32; ++place) {
    const Point centre{100 + static_cast<float>(place) / 4, 200 + static_cast<float>(place) / 3};
    const Label label{
        .text = "515511151511", .height = 7, .pose = {.centre = centre, .narrow = 1.5F, .angle = 90}};
    const scenes::Image image =
        scenes::render({.width = 200, .height = 400, .labels = {label}, .camera = {.defocus = 0.5F}});
    EXPECT_EQ(read(image), Texts{label.text}) << place;
  }
}

TEST(Reading, DefocusAndSmear) {
  for (const float angle : {0.0F, 130.0F}) {
    for (const bool inverted : {false, true}) {
      expect_read({.text = "BLUR-0Z9", .inverted = inverted, .pose = {.narrow = 2.5F, .angle = angle}},
                  {.defocus = 2.5F, .noise = 2});
    }
  }
  for (const float length : {1.5F, 2.0F, 2.5F}) {
    expect_read({.text = "SMEAR 1K4", .pose = {.narrow = 2.5F}}, {.smear = {2.5F * length, 1}, .noise = 2});
  }
  // So low and blurred that it is no higher, in visible elements, than a line of lettering.
  expect_read({.text = "YK7P17A", .height = 14, .pose = {.narrow = 3}}, {.defocus = 2.6F, .noise = 1});
}

// The first patch is askew here, and its outer rows then seem to be beyond the bars.
TEST(Reading, CornersOfHighBarsAtEveryAngle) {
  for (int degrees = 90; degrees < 135; ++degrees)
    expect_read({.text = "01020",
                 .ratio = 3,
                 .height = 30,
                 .pose = {.narrow = 3.19F, .angle = static_cast<float>(degrees)}},
                {});
}

TEST(Reading, OverexposureAndHeavyPrint) {
  expect_read({.text = "BRIGHT 42", .pose = {.narrow = 3}}, {.defocus = 1.6F, .gain = 2, .noise = 1});
  expect_read({.text = "THERMAL 42", .growth = 0.8F, .pose = {.narrow = 2.5F}},
              {.defocus = 0.8F, .noise = 2});
}

TEST(Reading, ShadowAndNoise) {
  expect_read({.text = "SHADOW 99"}, {.shadow = 0.85F, .gamma = 1, .noise = 1, .seed = 3});
  expect_read({.text = "NIGHT 007", .pose = {.narrow = 2.5F, .angle = 20}},
              {.gain = 0.12F, .gamma = 1, .noise = 12});
}

TEST(Reading, MostLabelsInNoiseAsStrongAsTheContrast) {
  int found = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Label label{.text = "NIGHT 007",
                      .height = 20,
                      .ink = 0.25F,
                      .paper = 0.32F,
                      .pose = {{320, 120}, 2.4F, 4 * static_cast<float>(seed) - 20}};
    found += read(scenes::render(
                 {.labels = {label}, .camera = {.defocus = 0.8F, .gamma = 1, .noise = 13, .seed = seed}})) ==
                     Texts{label.text}
                 ? 1
                 : 0;
  }
  EXPECT_GE(found, 6);
}

TEST(Reading, ElementsThatAlternateLikeAGrating) {
  expect_read({.text = "/", .ratio = 2.2F, .pose = {.narrow = 3.5F, .angle = 209}});
}

TEST(Reading, BlotsThatLeaveNoCleanLine) {
  Label label{.text = "SCUFFED 123", .height = 30, .pose = {.narrow = 2.5F}};
  for (const float i : {0.0F, 1.0F, 2.0F, 3.0F}) {
    label.blemishes.push_back({i < 2 ? Blemish::Kind::blot : Blemish::Kind::scuff,
                               {0.15F + 0.23F * i, 0.125F + 0.25F * i},
                               14,
                               11});
  }
  EXPECT_EQ(read(shoot(label)), Texts{label.text});
}

TEST(Reading, ACharacterFromTheHeightsThatASlantingStrokeLeavesFree) {
  for (const auto kind : {Blemish::Kind::blot, Blemish::Kind::scuff, Blemish::Kind::cover}) {
    for (const float place : {0.35F, 0.5F, 0.62F}) {
      const Blemish stroke{.kind = kind, .at = {place, 0.5F}, .width = 3, .height = 300, .slant = 30};
      const Label label{.text = "SLANTED", .height = 30, .blemishes = {stroke}, .pose = {.narrow = 3}};
      EXPECT_EQ(read(shoot(label)), Texts{label.text}) << place;
    }
  }
}

TEST(Reading, FontsOutsideTheStandard) {
  expect_read({.text = "331677", .ratio = 1.6F, .gap = 0.4F, .growth = -0.35F, .pose = {.narrow = 4}});
  Label wide_last_bar{
      .text = "200709", .elements = scenes::code39_elements("200709", 3, 1), .pose = {.narrow = 1.1F}};
  for (std::size_t i = 8; i < wide_last_bar.elements.size(); i += 10) wide_last_bar.elements[i] += 0.7F;
  expect_read(wide_last_bar, {.defocus = 0.5F, .noise = 1});
}

TEST(Reading, BlanksBetweenCharactersOnlyWithMaxGap) {
  Label label{.text = "10268342", .elements = scenes::code39_elements("10268342", 3, 1), .quiet_zone = 20};
  label.elements[29] = label.elements[59] = 17;
  const scenes::Image image = scenes::render(scenes::scene_around(label, 80));
  EXPECT_EQ(read(image), Texts{});
  EXPECT_EQ(read(image, {.max_gap = 20}), Texts{label.text});
}

/// Whole pixels with no margin at all.
scenes::Image cropped(std::string_view text, int narrow, int height) {
  scenes::Image image{.height = height};
  std::vector<std::uint8_t> row;
  std::uint8_t grey = 0;
  for (const float element : scenes::code39_elements(text, 2)) {
    row.insert(row.end(), static_cast<std::size_t>(element) * narrow, grey);
    grey ^= 255;
  }
  image.width = static_cast<int>(row.size());
  for (int y = 0; y < height; ++y) image.pixels.insert(image.pixels.end(), row.begin(), row.end());
  return image;
}

TEST(Reading, PicturesCroppedToTheBars) {
  for (const int narrow : {1, 2, 5}) {
    for (const int height : {1, 5, 30, 200}) {
      EXPECT_EQ(read(cropped("CROP", narrow, height)), Texts{"CROP"}) << narrow << " by " << height;
    }
  }
  EXPECT_EQ(read(cropped("1", 1, 33)), Texts{"1"});
}

TEST(Reading, ARegionOfInterestKeepsTheFramesCoordinates) {
  const scenes::Scene scene{
      800, 300, {}, {{.text = "LEFT", .pose = {{200, 150}}}, {.text = "RIGHT", .pose = {{600, 150}}}}};
  const auto symbols = Reader({.roi = Rect{400, 50, 400, 200}}).read(scenes::render(scene).view());
  ASSERT_EQ(texts_of(symbols), Texts{"RIGHT"});
  EXPECT_LT(largest_distance(symbols[0].corners, scenes::corners_of(scene.labels[1])), 4);
}

/// Labels in rows and columns on one sheet, `apart` narrow elements from bar to bar.
void expect_sheet(const Texts& texts, int columns, Point apart, float defocus) {
  scenes::Scene scene{.ground = {.reflectance = 0.8F}, .camera = {.defocus = defocus, .noise = 1}};
  const Point cell{2 * (14.5F * static_cast<float>(texts[0].size() + 2) - 1 + apart.x), 2 * (20 + apart.y)};
  for (int i = 0; i < std::ssize(texts); ++i) {
    const std::div_t place = std::div(i, columns);
    const Point centre{40 + cell.x * (static_cast<float>(place.rem) + 0.5F),
                       20 + cell.y * (static_cast<float>(place.quot) + 0.5F)};
    scene.labels.push_back({.text = texts[i], .height = 20, .quiet_zone = 1, .margin = 0, .pose = {centre}});
    scene.width = 80 + columns * static_cast<int>(cell.x);
    scene.height = 40 + (place.quot + 1) * static_cast<int>(cell.y);
  }
  EXPECT_EQ(read(scenes::render(scene)), texts)
      << apart.x << " by " << apart.y << " apart, defocus " << defocus;
}

TEST(Reading, SheetsOfNearlyEqualLabelsInOrder) {
  const Texts serials = {"SN1000", "SN1001", "SN1002", "SN1003", "SN1004",
                         "SN1005", "SN1006", "SN1007", "SN1008"};
  for (const float defocus : {0.5F, 1.6F}) {
    for (const float below : {4.0F, 10.0F}) {
      expect_sheet(serials, 3, {20, below}, defocus);
      expect_sheet(serials, 1, {20, below}, defocus);
    }
  }
}

TEST(Reading, LabelsStackedOneNarrowElementApart) {
  expect_sheet({"K7-ALPHA", "40912B55", "Z.0/Q 18"}, 1, {20, 1}, 0.5F);
}

// A line square to the bars runs from the start of one label through the shared middle to the end of the
// next.
TEST(Reading, AShearedStackWithoutSplicing) {
  const Texts texts = {"AB123CD", "EF123GH", "IJ123KL", "MN123OQ"};
  for (const float shear : {-35.0F, -15.0F, 10.0F, 25.0F})
    EXPECT_EQ(read(scenes::render(stack_of(texts, shear))), texts) << shear;
}

// No line reads them, so each ribbon that runs along a row waits for the scorer.
TEST(Reading, ACrowdOfSmallBlurredLabels) {
  scenes::Random random(3);
  scenes::Scene scene{1800, 380, {.reflectance = 0.1F}, {}, {.defocus = 0.8F, .noise = 2}};
  Texts texts;
  for (int i = 0; i < 56; ++i) {
    const std::div_t place = std::div(i, 7);
    const Point centre{150 + 240 * static_cast<float>(place.rem), 30 + 45 * static_cast<float>(place.quot)};
    scene.labels.push_back(
        {.text = texts.emplace_back(random.text(8)), .height = 20, .quiet_zone = 10, .pose = {centre, 1.4F}});
  }
  EXPECT_EQ(read(scenes::render(scene)), texts);
}

TEST(Reading, EqualLabelsAreEachReported) { expect_sheet(Texts(6, "SAME"), 2, {24, 8}, 0.5F); }

TEST(Reading, AScratchedLabelIsReportedOnce) {
  const Label label{
      .text = "SCRATCH", .height = 50, .blemishes = {{Blemish::Kind::scuff, {0.5F, 0.5F}, 600, 3}}};
  expect_read(label);
}

// A rolling shutter on a shaking camera moves each row sideways. The upper and lower bars then read apart.
TEST(Reading, ALabelWithWavyBarsIsReportedOnce) {
  scenes::Random random(1);
  int labels_read = 0;
  for (int i = 0; i < 100; ++i) {
    scenes::Image image = scenes::render(scenes::scene_around(
        {.text = "WAVY39", .height = 45, .pose = {.narrow = 2.4F, .angle = random.uniform(-35, 35)}}, 24));
    const float rows_per_radian = random.uniform(22, 35);
    const float phase = random.uniform(0, 7);
    const scenes::Image straight = image;
    for (int y = 0; y < image.height; ++y) {
      const float shift = 6 * (1 + std::sin(static_cast<float>(y) / rows_per_radian + phase));
      const int whole = static_cast<int>(shift);
      for (int x = 0; x + whole + 1 < image.width; ++x) {
        const int at = y * image.width + x;
        image.pixels[at] = static_cast<std::uint8_t>(std::lerp(
            straight.pixels[at + whole], straight.pixels[at + whole + 1], shift - std::floor(shift)));
      }
    }
    const Texts texts = read(image);
    if (texts.empty()) continue;
    ++labels_read;
    EXPECT_EQ(texts, Texts{"WAVY39"}) << i;
  }
  EXPECT_GE(labels_read, 80);
}

TEST(Reading, HundredsOfLabels) {
  scenes::Random random(2);
  Texts texts;
  for (int i = 0; i < 200; ++i) texts.push_back(random.text(3));
  expect_sheet(texts, 10, {14, 6}, 0.5F);
}

TEST(Reading, ConfidenceFallsWithQuality) {
  const auto confidence = [](float defocus) {
    // The mean over the noise, of those that are read.
    float sum = 0;
    float count = 0;
    for (std::uint64_t seed = 0; seed < 16; ++seed) {
      for (const Symbol& symbol :
           Reader().read(shoot({.text = "SURE"}, {.defocus = defocus, .noise = 6, .seed = seed}).view())) {
        sum += symbol.confidence;
        ++count;
      }
    }
    return sum / count;
  };
  EXPECT_GT(confidence(0.4F), 0.9F);
  EXPECT_LT(confidence(2.3F), confidence(1.8F));
}

}  // namespace
}  // namespace scan39::testing
