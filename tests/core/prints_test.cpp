// Labels that are easy for a person, as software, scanners, screens and older cameras deliver them.

#include "core/shots.hpp"

namespace scan39::testing {
namespace {

using scenes::Bilevel;
using scenes::Label;

/// Black on white, as a program draws it.
Label drawn(std::string text, float narrow, float angle = 0) {
  return {.text = std::move(text), .ink = 0, .paper = 1, .pose = {.narrow = narrow, .angle = angle}};
}

/// Dark grey on light grey and a little askew, as a flat-bed scanner sees it.
Label scanned(float narrow) {
  return {.text = "SCAN", .ink = 0.15F, .paper = 0.88F, .pose = {.narrow = narrow, .angle = 2}};
}

void expect_value(const Label& label, const scenes::Camera& camera) {
  EXPECT_EQ(read(shoot(label, camera)), Texts{label.text})
      << "X is " << label.pose.narrow << " pixels, at " << label.pose.angle << " degrees";
}

constexpr scenes::Camera kSnapped{.defocus = 0, .gamma = 1, .bilevel = Bilevel::threshold};

TEST(Prints, EdgesSnappedToPixels) {
  for (const float narrow : {1.2F, 1.35F, 1.5F, 1.7F, 1.9F, 2.3F}) {
    for (const float angle : {0.0F, 90.0F, 180.0F}) expect_value(drawn("SM-85/7", narrow, angle), kSnapped);
  }
}

// $ / + and % have no wide bar, so they fit any character whose wide bars have lost a pixel.
TEST(Prints, NoWrongValueWhenSnappingLosesElements) {
  scenes::Random random(1);
  for (int i = 0; i < 300; ++i) {
    Label label = drawn(random.text(5, "-. 5VX$/+%"), random.uniform(0.8F, 1.4F));
    label.ratio = random.uniform(2, 2.4F);
    expect_no_wrong_value(label, kSnapped);
  }
}

// At some offsets, Y fits one lattice as well as W fits the true one, and so does 8 for 5.
TEST(Prints, NoWrongValueWhenTwoLatticesFit) {
  for (const auto& [text, narrow, ratio, growth] :
       {std::tuple("LCW$BXK", 1.04312F, 2.01186F, 0.03566F), {"6.SV-BC5O", 1.26864F, 2.12613F, 0.21125F}}) {
    for (int step = 0; step < 100; ++step) {
      Label label = drawn(text, narrow);
      label.ratio = ratio;
      label.growth = growth;
      scenes::Scene scene = scenes::scene_around(label, 24);
      scene.labels[0].pose.centre.x += static_cast<float>(step) / 100;
      scene.camera = kSnapped;
      for (const std::string& value : read(scenes::render(scene))) EXPECT_EQ(value, text) << step;
    }
  }
}

TEST(Prints, GrainyAndDitheredScans) {
  for (const float narrow : {4.0F, 6.5F, 9.0F}) {
    expect_value(scanned(narrow), {.gamma = 1, .noise = 55, .bilevel = Bilevel::threshold});
    expect_value(scanned(narrow), {.gamma = 1, .bilevel = Bilevel::ordered});
    expect_value(scanned(narrow), {.gamma = 1, .bilevel = Bilevel::random});
  }
}

TEST(Prints, AScreenFromCloseBy) {
  for (const float pitch : {3.0F, 4.2F, 5.5F}) {
    expect_value({.text = "GATE", .pose = {.narrow = 2 * pitch, .angle = 3}},
                 {.noise = 2, .screen_pitch = pitch});
  }
}

TEST(Prints, SharpeningHalos) {
  for (const float narrow : {2.5F, 4.0F, 5.5F})
    expect_value({.text = "HALO 39", .pose = {.narrow = narrow}},
                 {.gain = 0.7F, .noise = 2, .sharpening = 4});
}

TEST(Prints, DotMatrix) {
  for (const float narrow : {4.0F, 5.5F, 7.0F})
    expect_value({.text = "DOTS", .ratio = 3, .pose = {.narrow = narrow}, .dot_pitch = 1.1F}, {.noise = 2});
}

TEST(Prints, AnInterlacedFrameOfAMovingLabel) {
  for (const int shift : {2, 5, 11, 20})
    expect_value({.text = "FIELD 2", .pose = {.narrow = 2.5F, .angle = 8}},
                 {.noise = 2, .field_shift = shift});
}

TEST(Prints, BandsFromFlickeringLight) {
  for (const float angle : {0.0F, 50.0F, 90.0F}) {
    expect_value({.text = "LAMP 50HZ", .pose = {.narrow = 2.5F, .angle = angle}},
                 {.noise = 2, .flicker = 0.7F, .flicker_period = 70});
  }
}

TEST(Prints, LowBarsShearedByAnObliqueView) {
  for (const float shear : {-50.0F, -30.0F, 35.0F, 45.0F})
    expect_value({.text = "PART 4711", .height = 9, .pose = {.narrow = 3}, .shear = shear}, {.noise = 2});
}

TEST(Prints, ACaptionOverTheBars) {
  for (const float rise : {7.0F, 12.0F, 17.0F})
    expect_value({.text = "OVER 1234", .caption = true, .pose = {.narrow = 3}, .caption_rise = rise},
                 {.noise = 2});
}

TEST(Prints, ALongSymbolAtOnePixelForEachNarrowElement) {
  scenes::Random random(2);
  for (const float ratio : {2.0F, 3.0F}) {
    Label label = drawn(random.text(80), 1);
    label.ratio = ratio;
    label.height = 50;
    expect_value(label, kSnapped);
  }
}

// It cuts the bottom off some bars and the top off others, which is no step.
TEST(Prints, AGlintAtALowAngleAcrossTheBars) {
  for (int degrees = 66; degrees <= 78; ++degrees) {
    SCOPED_TRACE(degrees);
    const scenes::Blemish glint{.kind = scenes::Blemish::Kind::glare,
                                .at = {0.5F, 0.5F},
                                .width = 1.5F,
                                .height = 300,
                                .slant = static_cast<float>(degrees)};
    expect_value({.text = "SHRINK-WRAP", .height = 30, .blemishes = {glint}, .pose = {.narrow = 3}},
                 {.noise = 2});
  }
}

// The top and the bottom of the bars jump the same way there, and by different amounts.
TEST(Prints, WhiteTapeThatMeetsFromAboveAndBelow) {
  const scenes::Scene scene =
      scene_of({.text = "TAPED-88", .height = 50, .pose = {.narrow = 3}}, {.noise = 2});
  scenes::Image image = scenes::render(scene);
  const Corners bars = scenes::corners_of(scene.labels[0]);
  const auto middle = static_cast<int>(scene.labels[0].pose.centre.x);
  const auto tape = [&](int left, float top, int rows) {
    for (int y = static_cast<int>(top); y < static_cast<int>(top) + rows; ++y) {
      const auto row = image.pixels.begin() + std::ptrdiff_t{y} * image.width;
      std::fill_n(row + left, 120, row[static_cast<int>(bars[0].x) - 12]);
    }
  };
  tape(middle, bars[0].y - 2, 17);
  tape(middle - 120, bars[3].y - 6, 9);
  EXPECT_EQ(read(image), Texts{"TAPED-88"});
}

TEST(Prints, TheDotsOfADepthCamera) {
  for (const int pitch : {7, 10, 13})
    expect_value({.text = "INFRARED", .pose = {.narrow = 2.5F, .angle = 6}},
                 {.gain = 0.3F, .gamma = 1, .noise = 2, .speckle_pitch = pitch});
}

TEST(Prints, AFisheye) {
  expect_value({.text = "WIDE LENS 1", .pose = {.narrow = 3, .angle = 25}}, {.noise = 2, .fisheye = 0.25F});
}

TEST(Prints, AReceiptWithBarsOfUnevenWeight) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    expect_value(
        {.text = "11403AB1234", .ratio = 2.8F, .pose = {.narrow = 2.5F}, .seed = seed, .unevenness = 0.35F},
        {.defocus = 1, .noise = 2, .sharpening = 1});
  }
}

TEST(Prints, AScanWindowOfAFewRows) {
  const Label label{.text = "LINE CAMERA", .height = 30, .pose = {.narrow = 2.2F, .angle = 1}};
  const scenes::Image image = shoot(label);
  for (const int rows : {1, 2, 3, 7, 12, 24}) {
    const FrameView window = image.view().crop({0, (image.height - rows) / 2, image.width, rows});
    EXPECT_EQ(texts_of(Reader().read(window)), Texts{label.text}) << rows << " rows";
  }
}

TEST(Prints, TheResultDoesNotHangOnTheGridOfCells) {
  const Label label{.text = "STEADY 8", .height = 8, .caption = true, .pose = {.narrow = 1.5F, .angle = 3}};
  const scenes::Image image = shoot(label);
  for (int shift = 0; shift < 16; ++shift) {
    const FrameView moved = image.view().crop({shift, shift, image.width - shift, image.height - shift});
    EXPECT_EQ(texts_of(Reader().read(moved)), Texts{label.text}) << shift;
  }
}

}  // namespace
}  // namespace scan39::testing
