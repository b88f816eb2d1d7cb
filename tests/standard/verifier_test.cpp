#include <algorithm>
#include <cmath>

#include "grade/scales.hpp"
#include "standard/expect.hpp"
#include "standard/specimen.hpp"

namespace scan39 {
namespace {

using detail::grade_of;
using enum Parameter;

/// In the specimen "A1": the middle of the start character's first wide bar, and the end of the symbol.
constexpr double kWideBar = 7.5;
constexpr double kEnd = 63;

Grading graded(const Specimen& specimen, const GradeOptions& options = {}) {
  const Shot shot = shoot(specimen);
  return grade_symbol(shot.frame(), shot.symbol, options);
}

Measurement measured(const Grading& grading, Parameter parameter) {
  const auto found = std::ranges::find(grading.measurements, parameter, &Measurement::parameter);
  return found == grading.measurements.end() ? Measurement{parameter, NAN, NAN} : *found;
}

bool says(const std::string& text, const std::string& words) { return text.find(words) != std::string::npos; }

bool notes(const Grading& grading, const std::string& words) {
  return std::ranges::any_of(grading.notes, [&](const std::string& note) { return says(note, words); });
}

/// The scale at which a specimen's X is so many millimetres.
double dpi_for(double narrow_mm) { return Specimen{}.pixels * 25.4 / narrow_mm; }

TEST(Scales, HaveTheStepsOfIso15416) {
  const auto grades = [](Parameter parameter, std::vector<double> values) {
    for (double& value : values) value = grade_of(parameter, value);
    return values;
  };
  const std::vector<double> whole{4, 3, 2, 1, 0};
  EXPECT_EQ(grades(symbol_contrast, {70, 55, 40, 20, 15}), whole);
  EXPECT_EQ(grades(modulation, {0.70, 0.60, 0.50, 0.40, 0.30}), whole);
  EXPECT_EQ(grades(defects, {0.15, 0.20, 0.25, 0.30, 0.301}), whole);
  EXPECT_EQ(grades(decodability, {0.62, 0.50, 0.37, 0.25, 0.20}), whole);
  EXPECT_EQ(grades(symbol_contrast, {30, 69.9, 17.5, 100, 0}), (std::vector<double>{1.5, 3.9, 0.5, 4, 0}));
  EXPECT_EQ(grades(edge_contrast, {15, 14.9}), (std::vector<double>{4, 0}));
  EXPECT_EQ(grade_of(min_reflectance, 40, {.lightest = 80}), 4);
  EXPECT_EQ(grade_of(min_reflectance, 40.1, {.lightest = 80}), 0);
}

TEST(Verifier, GivesFourToWhatTheWriterMakes) {
  for (const double narrow : {2, 3, 8}) {
    for (const double wide : {2, 3}) {
      const Artwork artwork = make("CODE 39", {.unit = Unit::px, .narrow = narrow, .ratio = wide});
      const auto left = static_cast<float>(artwork.quiet_zone);
      const auto right = static_cast<float>(artwork.width) - left;
      const auto bottom = static_cast<float>(artwork.height);
      const Shot shot{
          to_bitmap(artwork),
          {.raw = artwork.raw, .corners = {{{left, 0}, {right, 0}, {right, bottom}, {left, bottom}}}}};
      const Grading grading = grade_symbol(shot.frame(), shot.symbol);
      EXPECT_EQ(grading.grade, 4) << narrow << " " << wide << " " << grading.explanation;
      EXPECT_FALSE(grading.limiting);
      EXPECT_EQ(grading.measurements.size(), 10U);
      EXPECT_NEAR(grading.narrow, narrow, 0.01 * narrow);
      EXPECT_NEAR(measured(grading, ratio).value, wide, 0.02);
    }
  }
}

TEST(Verifier, MeasuresContrast) {
  const Grading grading = graded({.ink = 25, .paper = 102});
  EXPECT_NEAR(measured(grading, symbol_contrast).value, 30.2, 0.05);
  EXPECT_NEAR(measured(grading, min_reflectance).value, 9.8, 0.05);
  EXPECT_NEAR(measured(grading, edge_contrast).value, 30.2, 0.05);
  EXPECT_EQ(grading.grade, 1.5);
  EXPECT_EQ(grading.limiting, symbol_contrast);
  EXPECT_TRUE(says(grading.explanation, "Symbol contrast is low in 10 of 10 scans: 30%"));
  EXPECT_EQ(graded({.ink = 135}).limiting, min_reflectance);
  EXPECT_EQ(graded({.ink = 135}).grade, 0);
}

TEST(Verifier, StatesGradeApertureAndWavelength) {
  const Specimen specimen{.ink = 25, .paper = 102};
  EXPECT_EQ(graded(specimen, {.dpi = dpi_for(0.5), .wavelength = 660}).formal_grade, "1.5/10/660");
  EXPECT_EQ(graded(specimen, {.dpi = dpi_for(0.25), .wavelength = 630}).formal_grade, "1.5/05/630");
  const Grading stated = graded(specimen, {.dpi = dpi_for(0.25), .aperture = 0.15, .wavelength = 660});
  EXPECT_EQ(stated.formal_grade, "1.5/06/660");
  EXPECT_NEAR(stated.aperture, 3.6, 1e-9);
  EXPECT_EQ(graded(specimen, {.wavelength = 660}).formal_grade, "");
}

TEST(Verifier, IsAnEstimateWithoutCalibrationAndScale) {
  const Specimen dim{.ink = 20, .paper = 100};
  const Calibration calibration{20, 5, 100, 85};
  EXPECT_TRUE(notes(graded(dim), "without a calibration"));
  EXPECT_TRUE(graded(dim, {.calibration = calibration}).estimate);
  EXPECT_TRUE(graded(dim, {.dpi = 300}).estimate);
  const Grading grading = graded(dim, {.calibration = calibration, .dpi = 300});
  EXPECT_FALSE(grading.estimate);
  EXPECT_TRUE(grading.notes.empty());
  EXPECT_NEAR(measured(grading, symbol_contrast).value, 80, 0.01);
  EXPECT_EQ(grading.grade, 4);
}

TEST(Verifier, MeasuresModulation) {
  // One narrow space reaches only 55% of the contrast.
  const Grading grading = graded({.marks = {{.x = 5, .width = 1, .level = 140}}});
  EXPECT_NEAR(measured(grading, modulation).value, 0.55, 0.005);
  EXPECT_EQ(grading.grade, 2.5);
  EXPECT_EQ(grading.limiting, modulation);
  EXPECT_TRUE(says(grading.explanation, "one place"));
}

TEST(Verifier, LooksThroughARoundAperture) {
  // A disc twice as wide as a narrow element has 61% of its area on it, and the rest on the neighbours.
  const Grading grading = graded({.pixels = 12}, {.dpi = 1200, .aperture = 2 * 0.254});
  EXPECT_NEAR(measured(grading, modulation).value, 2 * 0.609 - 1, 0.03);
  EXPECT_TRUE(notes(grading, "aperture is wider"));
  EXPECT_FALSE(says(grading.explanation, "one place"));
}

TEST(Verifier, MeasuresSpotsAndVoids) {
  for (const Specimen::Mark& mark : {Specimen::Mark{kWideBar - 0.5, 1, 64}, {2, 1, 191}, {-6, 1, 191}}) {
    const Grading grading = graded({.marks = {mark}});
    EXPECT_NEAR(measured(grading, defects).value, 0.25, 0.005);
    EXPECT_EQ(grading.limiting, defects);
    ASSERT_EQ(grading.scans[0].flaws.size(), 1U);
    EXPECT_EQ(grading.scans[0].flaws[0].parameter, defects);
  }
  EXPECT_EQ(graded({.marks = {{-13, 1, 150}}}).grade, 4);
}

TEST(Verifier, AveragesTenScansOverTheMiddleOfTheHeight) {
  const auto void_over = [](double from, double to) {
    return graded(
        {.marks = {{kWideBar - 0.5, 1, 255, from * kSpecimenHeight, (to - from) * kSpecimenHeight}}});
  };
  EXPECT_EQ(void_over(0, 0.06).grade, 4);
  EXPECT_EQ(void_over(0.94, 1).grade, 4);
  const Grading grading = void_over(0.06, 0.32);
  ASSERT_EQ(grading.scans.size(), 10U);
  for (std::size_t i = 0; i < 10; ++i) EXPECT_EQ(grading.scans[i].grade, i < 3 ? 0 : 4);
  EXPECT_EQ(grading.grade, 2.8);
  EXPECT_TRUE(
      says(grading.explanation, "3 of 10 scans: the threshold finds 21 bars where the symbol has 20"));
}

TEST(Verifier, MeasuresGrowthAndDecodability) {
  for (const double growth : {0.25, -0.25}) {
    const Grading grading = graded({.pixels = 12, .ratio = 2.5, .growth = growth});
    const double threshold = (13.5 + growth) / 8;
    const double narrow_term = (threshold - 1.25) / (threshold - 1);
    const double wide_term = (2.25 - threshold) / (2.5 - threshold);
    EXPECT_NEAR(grading.bar_growth.value_or(0), growth, 0.01);
    EXPECT_NEAR(measured(grading, decodability).value, std::min(narrow_term, wide_term), 0.02);
  }
  // At a ratio of 2, wide elements have less room than narrow ones.
  const Grading grading = graded({.pixels = 12, .ratio = 2, .growth = 0.25});
  EXPECT_NEAR(measured(grading, decodability).value, (1.75 - 12.25 / 8) / (2 - 12.25 / 8), 0.02);
  EXPECT_EQ(grading.limiting, decodability);
  EXPECT_TRUE(says(grading.explanation, "25% of a narrow element too wide"));
}

TEST(Verifier, GivesZeroAndTheReasonWhenTheReferenceDecodeFails) {
  const Grading grading = graded({.pixels = 12, .ratio = 2, .growth = 0.55});
  EXPECT_EQ(grading.grade, 0);
  EXPECT_EQ(grading.limiting, decode);
  EXPECT_TRUE(says(grading.explanation, "The reference decode fails in 10 of 10 scans"));
  EXPECT_TRUE(says(grading.explanation, "too wide"));
  Shot shot = shoot({});
  shot.symbol.raw = "B1";
  EXPECT_TRUE(says(grade_symbol(shot.frame(), shot.symbol).explanation, "it reads 'A1' instead"));
}

TEST(Verifier, TestsTheRatio) {
  for (const double wide : {1.8, 3.4}) EXPECT_EQ(graded({.ratio = wide}).grade, 4);
  for (const double wide : {1.75, 3.5}) {
    const Grading grading = graded({.ratio = wide});
    EXPECT_EQ(grading.grade, 0);
    EXPECT_EQ(grading.limiting, ratio);
    EXPECT_NEAR(measured(grading, ratio).value, wide, 0.02);
  }
}

TEST(Verifier, TestsTheGapForEachZ) {
  for (const auto& [dpi, widest] :
       {std::pair{0.0, 5.3}, {dpi_for(0.25), 5.3}, {dpi_for(0.38), 4.0}, {dpi_for(0.6), 3.0}}) {
    EXPECT_EQ(graded({.gap = widest}, {.dpi = dpi}).grade, 4);
    const Grading grading = graded({.gap = widest + 0.15}, {.dpi = dpi});
    EXPECT_EQ(grading.grade, 0);
    EXPECT_EQ(grading.limiting, gap);
  }
}

TEST(Verifier, TestsBothQuietZones) {
  EXPECT_EQ(graded({.marks = {{-15, 5}, {kEnd + 10, 5}}}).grade, 4);
  for (const double clear : {9.7, 5.0, 1.5}) {
    for (const double x : {-clear - 1, kEnd + clear}) {
      const Grading grading = graded({.marks = {{x, 1}}});
      EXPECT_EQ(grading.grade, 0);
      EXPECT_EQ(grading.limiting, quiet_zone);
      EXPECT_NEAR(measured(grading, quiet_zone).value, clear, 0.05);
      EXPECT_TRUE(says(grading.explanation, "Keep other marks"));
    }
  }
}

TEST(Verifier, SaysWhenAQuietZoneLeavesThePicture) {
  EXPECT_EQ(graded({.margin = 29.0 / 3}).grade, 4);
  for (const double margin : {9.0, 6.0, 0.0}) {
    const Grading grading = graded({.margin = margin});
    EXPECT_EQ(grading.grade, 0);
    EXPECT_EQ(grading.limiting, quiet_zone);
    EXPECT_NEAR(measured(grading, quiet_zone).value, margin, 0.05);
    EXPECT_EQ(measured(grading, decodability).grade, 4);
    EXPECT_TRUE(says(grading.explanation, "The picture ends there"));
  }
}

TEST(Verifier, GradesAlikeAtAnyAngleAndTilt) {
  for (const auto& [degrees, tilt] : {std::pair{90.0, 0.0}, {217.0, 0.0}, {0.0, 0.15}, {160.0, 0.1}}) {
    const Grading grading = graded({.growth = 0.2, .degrees = degrees, .tilt = tilt});
    EXPECT_EQ(grading.grade, 4) << degrees << " " << grading.explanation;
    EXPECT_NEAR(grading.bar_growth.value_or(0), 0.2, 0.02);
    EXPECT_NEAR(measured(grading, decodability).value, 0.78, 0.05);
  }
}

TEST(Verifier, ForgivesCornersThatAreTwoXOff) {
  for (const float start : {-12.0F, 12.0F}) {
    for (const float stop : {-12.0F, 12.0F}) {
      Shot shot = shoot({.ratio = 2, .margin = 10});
      for (std::size_t i = 0; i < 4; ++i) shot.symbol.corners[i].x += i == 0 || i == 3 ? start : stop;
      for (std::size_t i = 0; i < 4; ++i) shot.symbol.corners[i].y += i < 2 ? start : stop;
      const Grading grading = grade_symbol(shot.frame(), shot.symbol);
      EXPECT_EQ(grading.grade, 4) << start << " " << stop << " " << grading.explanation;
    }
  }
}

TEST(Verifier, KeepsItsScansOnTheBarsWhenCornersOvershoot) {
  Shot shot = shoot({.marks = {{.x = -1, .width = kEnd + 2, .level = 255, .y = 6}}});  // Bars 6 X high.
  for (const std::size_t top : {0, 1}) shot.symbol.corners[top].y -= 12;
  for (const std::size_t bottom : {2, 3}) shot.symbol.corners[bottom].y -= 60;
  EXPECT_EQ(grade_symbol(shot.frame(), shot.symbol).grade, 4);
}

TEST(Verifier, GradesLightBarsOnDarkAndSaysSo) {
  const Grading grading = graded({.growth = 0.2, .ink = 255, .paper = 0});
  EXPECT_EQ(grading.grade, 4);
  EXPECT_NEAR(grading.bar_growth.value_or(0), 0.2, 0.02);
  EXPECT_TRUE(notes(grading, "light on dark"));
  EXPECT_FALSE(notes(graded({}), "light on dark"));
}

TEST(Verifier, GivesZeroToBlankPaper) {
  const Grading grading = graded({.ink = 255});
  EXPECT_EQ(grading.grade, 0);
  EXPECT_FALSE(grading.bar_growth);
  EXPECT_TRUE(says(plot_svg(grading), "finds 0 bars"));
}

TEST(Verifier, ErrorsNameTheCause) {
  const auto names = [](const GradeOptions& options, const std::string& words) {
    return refuses([&] { return graded({}, options); }, words);
  };
  EXPECT_TRUE(names({.aperture = 0.25}, "needs dpi"));
  EXPECT_TRUE(names({.dpi = NAN}, "dpi"));
  EXPECT_TRUE(names({.wavelength = 66}, "wavelength"));
  EXPECT_TRUE(names({.calibration = Calibration{100, 5, 100, 85}}, "light_level"));
  const Shot shot = shoot({});
  Symbol lost = shot.symbol;
  lost.corners[2].x = NAN;
  EXPECT_TRUE(refuses([&] { return grade_symbol(shot.frame(), lost); }, "not in the frame"));
  EXPECT_TRUE(refuses([&] { return grade_symbol(shot.frame(), {.raw = "A"}); }, "too close"));
  EXPECT_TRUE(refuses([&] { return grade_symbol(shot.frame(), {.corners = shot.symbol.corners}); }, "raw"));
  EXPECT_TRUE(refuses([] { return plot_png({}); }, "no scan"));
}

TEST(Verifier, PlotsTheWorstScanWithItsFlaws) {
  const std::string svg = plot_svg(graded({.marks = {{kWideBar - 0.5, 1, 64, 0.85 * kSpecimenHeight, 2}}}));
  EXPECT_TRUE(says(svg, "scan 10 of 10"));
  EXPECT_TRUE(says(svg, "the threshold, 50%"));
  EXPECT_TRUE(says(svg, "Red: defects"));
  EXPECT_FALSE(says(plot_svg(graded({})), "Red"));
}

TEST(QuietZones, TheOneThatFailsIsReportedThoughTheBorderCutsTheOtherShorter) {
  constexpr int kNarrow = 10;
  Bitmap bitmap = to_bitmap(
      make("A", {.unit = Unit::px, .narrow = kNarrow, .quiet_zone = 12 * kNarrow, .human_readable = false}));
  for (std::ptrdiff_t y = 1; y <= bitmap.height; ++y)
    std::fill_n(&bitmap.pixels[y * bitmap.width - 23], 23, 0);
  const FrameView frame(bitmap.pixels, bitmap.width, bitmap.height);
  const Grading grading = grade(frame.crop({24, 0, bitmap.width - 24, bitmap.height})).at(0);
  const ScanProfile& scan = grading.scans.at(5);
  EXPECT_EQ(scan.grade, 0);
  EXPECT_EQ(std::ranges::min(scan.measurements, {}, &Measurement::grade).parameter, Parameter::quiet_zone);
}

}  // namespace
}  // namespace scan39
