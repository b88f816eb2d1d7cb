// scan39 make and scan39 grade.

#include <gmock/gmock.h>

#include "programs/json_lines.hpp"
#include "support/workspace.hpp"

namespace scan39::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

class Printing : public Workspace {
 protected:
  /// What a script that must fail says.
  [[nodiscard]] std::string complaint(const std::string& script) const {
    const Outcome outcome = run(script);
    return outcome.status == 2 ? outcome.err : "it ends with " + std::to_string(outcome.status);
  }

  [[nodiscard]] nlohmann::json first_line(const std::string& script) const {
    return json_lines(run(script).out).at(0);
  }
};

TEST_F(Printing, MakeWritesWhatReadReads) {
  EXPECT_EQ(run("scan39 make --check --full-ascii AimId -o a.png").out, "a.png\n");
  EXPECT_EQ(run("scan39 read --check strip --full-ascii a.png").out, "AimId\n");
  EXPECT_EQ(run("scan39 make --format pzn -o - -- -12345678 | scan39 read --format pzn -").out, "12345678\n");
}

TEST_F(Printing, MakeTakesCheckWithOrWithoutAValue) {
  const auto raw = [&](const std::string& words) {
    return first_line("scan39 make --json -o a.png " + words).at("raw");
  };
  EXPECT_EQ(raw("--check 12345"), "12345F");
  EXPECT_EQ(raw("--check verify 12345"), "12345F");
  EXPECT_EQ(raw("12345 --check none"), "12345");
  EXPECT_THAT(complaint("scan39 make CODE 39 -o a.png"), HasSubstr("in quotes"));
}

TEST_F(Printing, MakeReportsDotsAndRounding) {
  const Outcome outcome = run("scan39 make A -o a.SVG --json -x 0.27 --ratio 2.5 --dpi 609.6");
  EXPECT_EQ(json_lines(outcome.out).at(0).at("wide"), 15);
  EXPECT_THAT(outcome.err, HasSubstr("--narrow 0.25 in place of 0.27"));
  EXPECT_THAT(contents("a.SVG"), StartsWith("<svg"));
}

TEST_F(Printing, MakeNumbersSegmentsSoThatTheySort) {
  const Outcome outcome = run("scan39 make ABCDEFGHIJK --segment-length 2 -o p.png");
  EXPECT_THAT(outcome.out, StartsWith("p-01.png\np-02.png\n"));
  EXPECT_EQ(run("ls").out, outcome.out);
}

TEST_F(Printing, MakeKeepsTheOldFileWhenItFails) {
  save("a.png", "old");
  EXPECT_THAT(complaint("scan39 make ABc -o a.png"), HasSubstr("'c' at position 3"));
  EXPECT_THAT(complaint("trap '' XFSZ; ulimit -f 1; scan39 make 0123456789ABCDEF -o a.png"),
              HasSubstr("cannot write a.png"));
  EXPECT_EQ(contents("a.png"), "old");
  EXPECT_EQ(run("ls -A | grep -c scan39").out, "0\n");
  EXPECT_THAT(complaint("scan39 make A -o a.jpg"), HasSubstr("png or svg"));
  EXPECT_THAT(complaint("scan39 make A -o /dev/full --type png"), HasSubstr("No space"));
}

TEST_F(Printing, GradeSaysThatItEstimates) {
  prepare("scan39 make 'CODE 39' -o a.png");
  const Outcome outcome = run("scan39 grade a.png");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, StartsWith("CODE 39 | grade 4.0 (estimate) | "));
  EXPECT_THAT(outcome.err, HasSubstr("without a calibration"));
}

TEST_F(Printing, GradeTakesCalibrationAndScale) {
  prepare("scan39 make A1 -o a.png -x 0.508 --dpi 300");
  const nlohmann::json symbol =
      first_line("scan39 grade --json a.png --calibration 0:5,255:35 --dpi 300 --wavelength 660")
          .at("symbols")
          .at(0);
  EXPECT_EQ(symbol.at("text"), "A1");
  EXPECT_EQ(symbol.at("grade"), 1.5);
  EXPECT_EQ(symbol.at("formal_grade"), "1.5/10/660");
  EXPECT_EQ(symbol.at("estimate"), false);
  EXPECT_EQ(symbol.at("limiting"), "symbol_contrast");
  EXPECT_EQ(symbol.at("measurements").at("symbol_contrast").at("value"), 30);
  EXPECT_EQ(symbol.at("scans").size(), 10U);
  EXPECT_THAT(complaint("scan39 grade a.png --calibration 255"), HasSubstr("LEVEL:PERCENT"));
  EXPECT_THAT(complaint("scan39 grade a.png --aperture 0.25"), HasSubstr("needs --dpi"));
}

TEST_F(Printing, GradePlotsEachSymbolAndSparesThePictures) {
  prepare("scan39 make A1 -o a.png; scan39 make B2 -o b.png; scan39 grade a.png b.png --plot p.svg");
  EXPECT_THAT(contents("p.svg"), HasSubstr("*A1*"));
  EXPECT_THAT(contents("p-2.svg"), HasSubstr("*B2*"));
  const std::string before = contents("a.png");
  EXPECT_THAT(complaint("scan39 grade a.png --plot ./a.png"), HasSubstr("would overwrite"));
  EXPECT_EQ(contents("a.png"), before);
}

}  // namespace
}  // namespace scan39::testing
