// What must give nothing, or at least nothing wrong.

#include "check/proportions.hpp"
#include "core/stages.hpp"
#include "reader/duplicates.hpp"
#include "reader/findings.hpp"
#include "reader/frame_scanner.hpp"
#include "reader/matcher.hpp"

namespace scan39::testing {
namespace {

using scenes::Blemish;
using scenes::Label;

TEST(Refusal, ClutterAndNoise) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const scenes::Ground ground{.boxes = 10, .lettering = 12, .gratings = 6, .seed = seed};
    EXPECT_EQ(read(scenes::render(
                  {640, 480, ground, {}, {.defocus = 0.3F * static_cast<float>(seed), .noise = 3}})),
              Texts{});
  }
  EXPECT_EQ(read(scenes::render({.camera = {.noise = 70}})), Texts{});
}

TEST(Refusal, RandomBarsOfTwoWidths) {
  scenes::Random random(1);
  for (int i = 0; i < 150; ++i) {
    // One element more than a whole symbol has.
    Label label{.elements = std::vector<float>(10 * random.integer(3, 9) + 1)};
    for (float& element : label.elements) element = random.chance(0.33F) ? 2.5F : 1;
    EXPECT_EQ(read(shoot(label, {.defocus = random.uniform(0.4F, 2.4F), .noise = 2})), Texts{}) << i;
  }
}

// From its second bar on, a 7 and the bar after it are a stop character. Its first bar then joins the 3.
TEST(Refusal, ACharacterThatHasSwallowedABar) {
  const auto sure_ones = [](const std::vector<float>& widths) {
    detail::Spelling spelling;
    float start = 0;
    for (const float width : widths) {
      spelling.characters.push_back({.place = {start, start + width}, .winner = {0, 2}});
      start += width + 3;
    }
    detail::check_widths(spelling);
    std::string sure;
    for (const auto& character : spelling.characters) sure += character.is_sure() ? 'y' : 'n';
    return sure;
  };
  EXPECT_EQ(sure_ones({40.5F, 41, 40.9F, 40.8F, 41.1F, 46.4F, 41.6F}), "yyyyyny");
  EXPECT_EQ(sure_ones({41, 41, 40.5F, 41, 41, 46}), "yyyyyn");
  // Perspective, and crumpled paper.
  EXPECT_EQ(sure_ones({30, 33, 37, 41, 46, 52}), "yyyyyy");
  EXPECT_EQ(sure_ones({40, 43, 39, 45, 40, 42}), "yyyyyy");
}

TEST(Refusal, FaintBarsBeyondAWideGapAreNoQuietZone) {
  scenes::Random random(1);
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const float torn = random.uniform(0.17F, 0.23F);
    const Label label{.text = "H/PGB7YP$D",
                      .ratio = 3,
                      .gap = random.uniform(2.8F, 5),
                      .torn_start = torn,
                      .torn_stop = torn,
                      .seed = seed};
    EXPECT_EQ(read(shoot(label, {.defocus = random.uniform(2, 2.8F), .noise = 1, .seed = seed})), Texts{})
        << seed;
  }
}

// Read backwards, P is a start character, and a wide gap must not pass for its quiet zone. Blur makes
// it worse beside characters that have no wide bar, which turn into a faint, even grey.
TEST(Refusal, TheMiddleOfATornSymbolBetweenTwoPs) {
  for (const float gap : {1.0F, 2.0F, 3.4F, 5.3F}) {
    for (const float defocus : {0.4F, 1.5F, 2.1F, 2.6F}) {
      for (const float torn : {0.11F, 0.17F, 0.21F}) {
        const Label label{
            .text = "H/PGB7YP$D", .ratio = 3, .gap = gap, .torn_start = torn, .torn_stop = torn};
        EXPECT_EQ(read(shoot(label, {.defocus = defocus, .noise = 1})), Texts{})
            << gap << ", " << defocus << ", " << torn;
      }
    }
  }
}

TEST(Refusal, ASymbolWithOneEndTornOff) {
  for (int percent = 3; percent < 60; percent += 2) {
    for (const float defocus : {0.4F, 1.8F}) {
      const Label label{.text = "AXP0 PZ9", .torn_stop = static_cast<float>(percent) / 100};
      EXPECT_EQ(read(shoot(label, {.defocus = defocus, .noise = 2})), Texts{}) << percent;
    }
  }
}

// A chain can take a wide gap for a wide space, slip by an element, and find a stop character in the data.
TEST(Refusal, ATornSymbolWithWideGaps) {
  for (const auto& [text, ratio, gap] :
       {std::tuple("KO2P6MMTP07H", 2.8F, 3.0F), {"0RTPD2KP97T", 2.3F, 3.0F}, {"HDMPU4IOPC7Z", 2.3F, 5.0F}}) {
    for (int percent = 8; percent < 24; ++percent) {
      const Label torn{.text = text,
                       .ratio = ratio,
                       .gap = gap,
                       .torn_stop = static_cast<float>(percent) / 100,
                       .pose = {.narrow = 3}};
      EXPECT_EQ(read(shoot(torn)), Texts{}) << text << ", " << percent;
    }
  }
}

// What is left of the start character and the 0 after it make a flawless start character.
TEST(Refusal, NoValueCutShortAtATornStart) {
  for (int permille = 40; permille < 130; ++permille) {
    const Label torn{
        .text = "0VPMHKPOM", .torn_start = static_cast<float>(permille) / 1000, .pose = {.narrow = 2.6F}};
    for (const float defocus : {0.5F, 1.3F})
      EXPECT_EQ(read(shoot(torn, {.defocus = defocus, .noise = 2})), Texts{}) << permille;
  }
}

TEST(Refusal, ACharacterThatCannotBeTold) {
  for (const auto kind :
       {Blemish::Kind::blot, Blemish::Kind::scuff, Blemish::Kind::cover, Blemish::Kind::glare}) {
    const Label label{.text = "ABCDEFG", .blemishes = {{kind, {0.5F, 0.5F}, 14, 300}}};
    EXPECT_EQ(read(shoot(label)), Texts{});
    EXPECT_EQ(read(shoot(label, {.defocus = 1.6F, .noise = 2})), Texts{});
  }
}

// Noise inside a blot can make a valid character on one line, and a glint looks like a wide space.
TEST(Refusal, NoWrongValueFromABlotOrAGlint) {
  scenes::Random random(5);
  for (int i = 0; i < 300; ++i) {
    const bool glint = i % 2 == 0;
    const Blemish blemish{glint ? Blemish::Kind::glare : Blemish::Kind::blot,
                          {random.uniform(0.2F, 0.8F), 0.5F},
                          random.uniform(3, 11),
                          300};
    expect_no_wrong_value({.text = random.text(6), .height = 20, .blemishes = {blemish}},
                          {.defocus = glint ? 2 : 0.5F, .noise = glint ? 2.0F : 8.0F, .seed = random.bits()});
  }
}

// On a sharp label, a soft glint can thin two wide bars at once, which leaves a $, /, + or %.
TEST(Refusal, NoWrongValueFromAStrokeOfAnyGreySlantOrSoftness) {
  scenes::Random random(6);
  for (int i = 0; i < 600; ++i) {
    const Blemish stroke{.kind = static_cast<Blemish::Kind>(i % 4),
                         .at = {random.uniform(0.2F, 0.8F), 0.5F},
                         .width = random.uniform(0.7F, 8),
                         .height = 200,
                         .slant = random.uniform(-12, 12),
                         .softness = random.uniform(0, 3),
                         .reflectance = random.uniform(0.05F, 0.7F)};
    expect_no_wrong_value(
        {.text = random.text(5), .height = 16, .blemishes = {stroke}, .pose = {.narrow = 2.5F}},
        {.defocus = 0.5F, .noise = 2, .seed = random.bits()});
  }
}

// Blurred, a $, /, + or % is a nearly even grey, so a strap shows only where it runs on beyond the bars.
TEST(Refusal, NoWrongValueFromAGreyStrapOverAWholeBlurredCharacter) {
  scenes::Random random(7);
  for (int i = 0; i < 300; ++i) {
    const Blemish strap{.kind = Blemish::Kind::cover,
                        .at = {random.uniform(0.3F, 0.7F), 0.5F},
                        .width = random.uniform(10, 15),
                        .height = 200,
                        .reflectance = random.uniform(0.25F, 0.65F)};
    expect_no_wrong_value({.text = random.text(4), .height = 16, .blemishes = {strap}, .pose = {.narrow = 2}},
                          {.defocus = random.uniform(1.4F, 2.2F), .noise = 2, .seed = random.bits()});
  }
}

// With the next character's first bar, a 7 ends as the stop character does, and a white strap is a quiet
// zone.
TEST(Refusal, NoValueCutShortAtABlurredSeven) {
  scenes::Random random(7);
  for (int i = 0; i < 400; ++i) {
    // In narrow elements: six characters and a bar lie before the strap, of 130 in all.
    const float width = random.uniform(9, 14);
    const Blemish strap{.kind = Blemish::Kind::cover,
                        .at = {(random.uniform(88, 90) + width / 2) / 130, 0.5F},
                        .width = width,
                        .height = 200,
                        .reflectance = 0.85F};
    expect_no_wrong_value({.text = random.text(4) + "7" + random.text(2),
                           .height = 16,
                           .blemishes = {strap},
                           .pose = {.narrow = 2}},
                          {.defocus = random.uniform(1.3F, 1.9F), .noise = 2, .seed = random.bits()});
  }
}

TEST(Refusal, NoWrongValueFromADeadPrintheadDot) {
  for (int place = 0; place < 200; ++place) {
    const float share = 0.2F + 0.003F * static_cast<float>(place);
    expect_no_wrong_value({.text = "7K-VX", .ratio = 2, .height = 16, .dead_dots = {share}, .dot_width = 1},
                          {.noise = 2});
  }
}

// The stroke joins two bars, and the elements after it spell $2 when they are taken two places on.
TEST(Refusal, NoWrongValueFromAStrokeThatShiftsTheElements) {
  for (int place = 0; place < 200; ++place) {
    const Blemish stroke{Blemish::Kind::blot, {0.5F + static_cast<float>(place) / 1000, 0.5F}, 3, 300};
    expect_no_wrong_value({.text = "UC$.$6",
                           .ratio = 3,
                           .height = 20,
                           .blemishes = {stroke},
                           .pose = {.narrow = 3, .angle = 180}},
                          {.defocus = 0.6F, .noise = 1});
  }
}

// Three lines cannot read the W under the strip. With more, two may take its edges for those of a 3.
TEST(Refusal, NoFurtherLinesAcrossAGreyStrip) {
  const Blemish strip{Blemish::Kind::cover, {0.3715F, 0.5F}, 6.14F, 300};
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    scenes::Scene scene = scenes::scene_around(
        {.text = "PFQW%YGK.6", .ratio = 3, .height = 20, .blemishes = {strip}, .pose = {.narrow = 2.64F}});
    scene.camera = {.defocus = 0.4F, .gamma = 1.71F, .noise = 7.4F, .seed = seed};
    EXPECT_TRUE(Reader().read(scenes::render(scene).view()).empty()) << seed;
  }
}

// Under such blur a wrong character fits well once its place has moved, as J does for D, 5 for 6 and B for I.
TEST(Refusal, NoWrongValueUnderHopelessBlur) {
  scenes::Random random(3);
  for (int i = 0; i < 300; ++i) {
    const Label label{
        .text = random.text(7, "DJ56BI07AH89G"), .ratio = random.uniform(2.2F, 3), .height = 20};
    expect_no_wrong_value(label, {.defocus = random.uniform(2.4F, 3.6F), .noise = 3, .seed = random.bits()});
  }
}

TEST(Refusal, NoWrongValueWhenOverexposureRemovesNarrowBars) {
  scenes::Random random(4);
  for (int i = 0; i < 100; ++i) {
    expect_no_wrong_value({.text = random.text(8)},
                          {.defocus = 1.2F, .gain = random.uniform(2.2F, 4), .noise = 1});
  }
}

// Averaged over the stack, each character is that of most labels, which together are none of them.
TEST(Refusal, NoMajorityOfAStackOfSerialNumbers) {
  const Texts texts = {"1345813", "1345950", "1346087", "1346224"};
  for (const float shear : {0.0F, 4.0F, 9.0F}) {
    Texts found = read(scenes::render(stack_of(texts, shear)));
    std::ranges::sort(found);
    EXPECT_EQ(found, texts) << shear;
  }
}

// The ribbon is laid by hand, from the start of the second label over their shared middle to the end of the
// third.
TEST(Refusal, NoValueFromARibbonThatStraysAcrossAStack) {
  const Traced traced(stack_of({"AB1234CD", "EF1234GH", "IJ1234KL", "MN1234OQ"}, 0));
  const auto value_to = [&](int last_label, float coherence) {
    const auto end_of = [&](int label, int side) {
      const Corners bars = scenes::corners_of(traced.scene.labels[label]);
      return detail::Station{{bars[side].x, (bars[0].y + bars[3].y) / 2}, {0, 12}};
    };
    detail::Ribbon ribbon{{}, traced.ribbons.at(0).rhythm, coherence};
    for (const float share : {-0.25F, 0.05F, 0.5F, 0.95F, 1.25F})
      ribbon.stations.push_back(blend(end_of(1, 0), end_of(last_label, 1), share));
    detail::Verdict verdict;
    detail::Matcher().match(traced.pyramid, ribbon, {}, detail::Framing::of({}), verdict);
    return verdict.raw;
  };
  EXPECT_EQ(value_to(1, 0.99F), "EF1234GH");
  EXPECT_EQ(value_to(2, 0.9F), "");
}

// The second has strayed from the first label to the one below it, so neither value can be trusted.
TEST(Refusal, TwoValuesThatShareAnEndConflict) {
  const scenes::Image image = shoot({.text = "ANY"});
  const auto conflicts = [&](float first_row, float last_row) {
    detail::Candidate earlier;
    earlier.verdict = {.evidence = detail::Evidence(6),
                       .first = {{0, 0}, {0, 10}},
                       .last = {{300, 0}, {0, 10}},
                       .raw = "704122"};
    detail::Candidate later = earlier;
    later.verdict.raw = "707961";
    later.verdict.first.centre.y = first_row;
    later.verdict.last.centre.y = last_row;
    return detail::reconcile(detail::luma_of(image.view()), earlier, later) &&
           earlier.verdict.cause == Hint::conflicting;
  };
  EXPECT_TRUE(conflicts(2, 28));
  EXPECT_FALSE(conflicts(20, 20));
}

TEST(Refusal, NoMixOfLabelsThatTouch) {
  for (const float defocus : {0.4F, 1.0F, 1.8F}) {
    const Label upper{.text = "A10001", .height = 20, .margin = 0, .pose = {{200, 60}}};
    const Label lower{.text = "A20002", .height = 20, .margin = 0, .pose = {{200, 100}}};
    for (const std::string& text :
         read(scenes::render({400, 160, {}, {upper, lower}, {.defocus = defocus, .noise = 2}}))) {
      EXPECT_TRUE(text == upper.text || text == lower.text) << text;
    }
  }
}

// What is left is a flawless symbol, but for the step in the ends of its bars.
TEST(Refusal, NoValueFromAPleatThatHidesWholeCharacters) {
  scenes::Random random(8);
  for (int i = 0; i < 60; ++i) {
    const scenes::Pleat pleat{.at = random.uniform(0.25F, 0.55F),
                              .hidden = 14.5F * static_cast<float>(1 + i % 2),
                              .step = random.uniform(2, 4) * (i % 4 < 2 ? 1.0F : -1.0F)};
    const scenes::Pose pose{.narrow = random.uniform(2, 3.5F), .angle = random.uniform(0, 360)};
    expect_no_wrong_value({.text = random.text(9), .margin = 7, .pose = pose, .pleat = pleat},
                          {.defocus = random.uniform(0.4F, 1.4F), .noise = 2});
  }
}

// The ends of that character's bars are measured against paper on the other side of the step.
TEST(Refusal, NoValueFromAPleatInsideACharacter) {
  for (int i = 0; i < 20; ++i) {
    const scenes::Pleat pleat{
        .at = 0.505F + 0.0005F * static_cast<float>(i), .hidden = 15.265F, .step = 3.57F};
    expect_no_wrong_value({.text = "5FXYY+44MVUD",
                           .ratio = 2.755F,
                           .height = 30.4F,
                           .margin = 7,
                           .caption = true,
                           .pose = {.narrow = 2.09F, .angle = 76.6F},
                           .pleat = pleat},
                          {.defocus = 0.55F, .noise = 1});
  }
}

TEST(Refusal, AValueIsTakenBackWhenALaterRibbonShowsAStepInIt) {
  const scenes::Image image = shoot({.text = "ANY"});
  const auto value_after_step_at = [&](float row) {
    detail::Findings findings;
    findings.reset(detail::luma_of(image.view()));
    const std::span candidates = findings.spares(2);
    candidates[0]->verdict = {
        .evidence = {}, .first = {{0, 20}, {0, 10}}, .last = {{100, 20}, {0, 10}}, .raw = "704122"};
    candidates[0]->traced = candidates[1]->traced = true;
    findings.keep_traced(2);
    findings.record(*candidates[0]);
    candidates[1]->verdict = {.evidence = {},
                              .first = {{0, row}, {0, 10}},
                              .last = {{100, row}, {0, 10}},
                              .broken = true,
                              .raw = ""};
    findings.withdraw_contradicted();
    return candidates[0]->verdict.raw;
  };
  EXPECT_EQ(value_after_step_at(50), "704122");
  EXPECT_EQ(value_after_step_at(24), "");
}

TEST(Refusal, NoValueThatAnotherLookAtTheLabelDisputes) {
  const scenes::Image image = shoot({.text = "ANY"});
  const auto is_recorded_after = [&](const detail::Evidence& covered) {
    detail::Findings findings;
    findings.reset(detail::luma_of(image.view()));
    const std::span candidates = findings.spares(2);
    for (const auto& candidate : candidates) {
      candidate->traced = true;
      candidate->verdict.first = {{0, 20}, {0, 10}};
      candidate->verdict.last = {{100, 20}, {0, 10}};
    }
    candidates[0]->verdict.evidence = covered;
    candidates[0]->verdict.cause = Hint::covered;
    candidates[1]->verdict.evidence = {{1, 2}, {9, 2}, {3, 1.5F}};
    candidates[1]->verdict.raw = "193";
    findings.keep_traced(2);
    return findings.record(*candidates[1]);
  };
  EXPECT_TRUE(is_recorded_after({{1, 2}, {9, 0}, {3, 2}}));
  EXPECT_FALSE(is_recorded_after({{1, 2}, {2, 0}, {3, 2}}));
  EXPECT_FALSE(is_recorded_after({{1, 2}, {9, 2}, {3, 0}}));
  // A look that doubts everything was only a poor one.
  EXPECT_TRUE(is_recorded_after({{1, 0}, {2, 0}, {3, 0}}));
}

// In this worst place, the dot all but makes a 2 of the L. Blurred past what is promised, a few still pass.
TEST(Refusal, SeldomAWrongValueFromADeadDotThatBlurHides) {
  Label label{
      .text = "EGTEI81-.TEML", .ratio = 2.17F, .height = 16, .pose = {.narrow = 2.97F}, .dot_width = 1};
  EXPECT_EQ(read(shoot(label, {.defocus = 2.5F, .noise = 3.4F})), Texts{label.text});
  scenes::Random random(4);
  int wrong = 0;
  for (int i = 0; i < 200; ++i) {
    label.dead_dots = {random.uniform(0.896F, 0.899F)};
    const scenes::Camera camera{
        .defocus = random.uniform(3.1F, 3.5F), .gamma = 1.57F, .noise = 3.4F, .seed = random.bits()};
    for (const std::string& text : read(shoot(label, camera))) wrong += text != label.text ? 1 : 0;
  }
  EXPECT_LE(wrong, 7);
}

TEST(Refusal, NoDollarFromAScuffThatThinsBlurredBars) {
  scenes::Random random(3);
  for (int i = 0; i < 150; ++i) {
    const Blemish scuff{.kind = Blemish::Kind::scuff,
                        .at = {random.uniform(0.269F, 0.271F), 0.5F},
                        .width = random.uniform(6.7F, 7.3F),
                        .height = 180,
                        .softness = 1.46F};
    expect_no_wrong_value(
        {.text = "8YWF24ZPCJN0. ",
         .ratio = 3,
         .growth = 0.06F,
         .height = 30,
         .blemishes = {scuff},
         .pose = {.narrow = 2.78F}},
        {.defocus = random.uniform(1.6F, 2.4F), .gamma = 2.05F, .noise = 4.5F, .seed = random.bits()});
  }
}

TEST(Refusal, ACoveredCharacterGetsNoCoarseLook) {
  const Blemish strap{.kind = Blemish::Kind::cover, .width = 5, .height = 200, .reflectance = 0.4F};
  Traced seen(scene_of({.text = "STRAPPED9", .blemishes = {strap}, .pose = {.narrow = 3}}));
  seen.ribbons.at(0).coherence = 0.9F;
  detail::Verdict verdict;
  EXPECT_TRUE(
      detail::Matcher().match(seen.pyramid, seen.ribbons[0], {}, detail::Framing::of({}), verdict).plain);
  EXPECT_EQ(verdict.cause, Hint::covered);
}

TEST(Refusal, APleatShowsFromARibbonThatIsFarLowerThanItsBars) {
  const auto verdict_on = [](const scenes::Pleat& pleat) {
    Traced seen(
        scene_of({.text = "PLEATED 39", .height = 40, .margin = 7, .pose = {.narrow = 3}, .pleat = pleat}));
    detail::Ribbon& lane = seen.ribbons.at(0);
    for (detail::Station& station : lane.stations)
      station.down = {0.4F * station.down.x, 0.4F * station.down.y};
    detail::Verdict verdict;
    detail::Matcher().match(seen.pyramid, lane, {}, detail::Framing::of({}), verdict);
    return verdict;
  };
  EXPECT_EQ(verdict_on({}).raw, "PLEATED 39");
  EXPECT_TRUE(verdict_on({.at = 4.0F / 12, .hidden = 14.5F, .step = 3}).broken);
}

TEST(Refusal, NoValueFromAFrameThatIsTornBetweenTwoLabels) {
  const auto frame = [](std::string text, float x) {
    return scenes::render(
        {160, 360, {}, {{.text = std::move(text), .pose = {{x, 180}, 2, 90}}}, {.noise = 2}});
  };
  const scenes::Image earlier = frame("1234567", 76);
  const scenes::Image later = frame("ABCDEFG", 84);
  ASSERT_EQ(read(earlier), Texts{"1234567"});
  ASSERT_EQ(read(later), Texts{"ABCDEFG"});
  for (std::ptrdiff_t row = 110; row < 250; row += 3) {
    scenes::Image torn = later;
    std::copy_n(earlier.pixels.begin(), row * torn.width, torn.pixels.begin());
    EXPECT_EQ(read(torn), Texts{}) << row;
  }
}

TEST(Refusal, RatiosOutsideTheOptions) {
  for (const float defocus : {0.4F, 1.8F}) {
    const scenes::Image image =
        shoot({.text = "RATIO", .ratio = 2.1F, .pose = {.narrow = 2.5F}}, {.defocus = defocus, .noise = 1});
    EXPECT_EQ(read(image, {.min_ratio = 2, .max_ratio = 2.2F}), Texts{"RATIO"});
    EXPECT_EQ(read(image, {.min_ratio = 2.6F}), Texts{});
  }
}

/// The frame's edges cut a symbol just outside its two P.
scenes::Image between_two_ps() {
  return scenes::render({2 * 87, 120, {}, {{.text = "ABP1234PCD", .pose = {{87, 60}}}}});
}

std::vector<detail::Sighting> sightings_in(const scenes::Image& image) {
  detail::FrameScanner scanner({}, std::make_shared<detail::Workers>(1));
  const auto sightings = scanner.scan(image.view(), {});
  return {sightings.begin(), sightings.end()};
}

TEST(Refusal, InAStreamTheFramesEdgeIsNoQuietZone) {
  const auto sightings = sightings_in(between_two_ps());
  ASSERT_EQ(sightings.size(), 1);
  EXPECT_EQ(sightings[0].raw, "");
  EXPECT_EQ(sightings[0].hint, Hint::cut_off);
  const auto [left, right] = std::ranges::minmax(sightings[0].corners, {}, &Point::x);
  EXPECT_NEAR(left.x, 0, 4);
  EXPECT_NEAR(right.x, 2 * 87, 4);
}

TEST(Refusal, InAPictureOneEdgeAloneIsNoQuietZone) {
  // The start character touches the edge, and more might lie beyond it.
  EXPECT_EQ(read(scenes::render({600, 120, {}, {{.text = "EDGE", .pose = {{86, 60}}}}})), Texts{});
}

TEST(Refusal, SaysWhy) {
  const auto hint = [](const Label& label, const scenes::Camera& camera) {
    scenes::Scene scene = scenes::scene_around(label, 260);
    scene.camera = camera;
    const auto sightings = sightings_in(scenes::render(scene));
    EXPECT_TRUE(sightings.size() == 1 && sightings[0].raw.empty());
    return sightings.at(0).hint;
  };
  EXPECT_EQ(hint({.text = "TOO SMALL TO READ", .height = 60, .pose = {.narrow = 0.45F}}, {.noise = 1}),
            Hint::too_small);
  EXPECT_EQ(hint({.text = "TOO BLURRED", .height = 50, .pose = {.narrow = 3}}, {.defocus = 6.5F, .noise = 1}),
            Hint::blurred);
  EXPECT_EQ(hint({.text = "TOO DARK",
                  .height = 40,
                  .blemishes = {{Blemish::Kind::cover, {0.5F, 0.5F}, 14, 300}},
                  .pose = {.narrow = 3}},
                 {.gain = 0.14F, .gamma = 1, .noise = 2}),
            Hint::too_dark);
  EXPECT_EQ(hint({.text = "STRAPPED",
                  .height = 40,
                  .blemishes = {{Blemish::Kind::cover, {0.55F, 0.5F}, 9, 300}},
                  .pose = {.narrow = 3}},
                 {.noise = 2}),
            Hint::covered);
}

}  // namespace
}  // namespace scan39::testing
