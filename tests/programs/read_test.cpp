#include <gmock/gmock.h>

#include "programs/json_lines.hpp"
#include "support/scenes.hpp"
#include "support/workspace.hpp"

namespace scan39::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

class ReadCommand : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    save("a.pgm", picture_of("CODE 39R"));
    save("b.pgm", picture_of(" B "));
    save("blank.pgm", scenes::render({}));
  }

  void expect_output(const std::string& script, const std::string& out, int status = 0) const {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.out, out) << script;
    EXPECT_EQ(outcome.status, status) << script << "\n" << outcome.err;
  }

  void expect_error(const std::string& script, const std::string& cause) const {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.status, 2) << script;
    EXPECT_EQ(outcome.out, "") << script;
    EXPECT_THAT(outcome.err, HasSubstr(cause)) << script;
  }
};

TEST_F(ReadCommand, PrintsResultsAndExitsAsGrepDoes) {
  expect_output("scan39 read a.pgm", "CODE 39R\n");
  expect_output("scan39 read blank.pgm", "", 1);
  expect_output("scan39 read a.pgm blank.pgm b.pgm", "a.pgm: CODE 39R\nb.pgm:  B \n");
  expect_output("scan39 read missing.png a.pgm", "a.pgm: CODE 39R\n", 2);
  expect_output("cat a.pgm | scan39 read -", "CODE 39R\n");
  expect_output("scan39-hello a.pgm", "CODE 39R\n");
}

TEST_F(ReadCommand, SaysWhyALabelWasNotRead) {
  save("half.pgm", scenes::render({.labels = {{.text = "HALF-A-LABEL", .pose = {{620, 120}, 2.5F}}}}));
  const Outcome outcome = run("scan39 read --check verify half.pgm b.pgm blank.pgm");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, HasSubstr("half.pgm: bars found, but cut off"));
  EXPECT_THAT(outcome.err, HasSubstr("b.pgm: read, but refused by --check:  B \n"));
  EXPECT_THAT(outcome.err, ::testing::Not(HasSubstr("blank.pgm")));
  const nlohmann::json unread = json_lines(run("scan39 read --json half.pgm").out).at(0).at("unread");
  ASSERT_EQ(unread.size(), 1U);
  EXPECT_EQ(unread[0].at("hint"), "cut_off");
  EXPECT_EQ(unread[0].at("corners").size(), 4U);
}

TEST_F(ReadCommand, AnswersHelpAndVersion) {
  EXPECT_THAT(run("scan39 --version").out, StartsWith("scan39 " + std::string(version())));
  EXPECT_THAT(run("scan39 --help").out, HasSubstr("watch"));
  const Outcome help = run("scan39 read --help");
  EXPECT_EQ(help.status, 0);
  EXPECT_THAT(help.out, HasSubstr("--max-gap X"));
}

TEST_F(ReadCommand, EachFlagReachesTheReader) {
  save("ascii.pgm", picture_of("A+B"));
  save("code32.pgm", picture_of("3PRM8N"));
  save("mod97.pgm", picture_of("79444"));
  save("control.pgm", picture_of("$$"));
  save("gaps.pgm", scenes::render(scenes::scene_around({.text = "GAP", .gap = 9, .quiet_zone = 30})));
  expect_output("scan39 read --check strip a.pgm b.pgm", "a.pgm: CODE 39\n");
  expect_output("scan39 read --full-ascii ascii.pgm", "Ab\n");
  expect_output("scan39 read --format code32 a.pgm code32.pgm", "code32.pgm: A123456788\n");
  expect_output("scan39 read --length :3 a.pgm b.pgm", "b.pgm:  B \n");
  expect_output("scan39 read --length 8 a.pgm b.pgm", "a.pgm: CODE 39R\n");
  expect_output("scan39 read --charset '-B ' a.pgm b.pgm", "b.pgm:  B \n");
  expect_output("scan39 read --data-check mod97_10 code32.pgm mod97.pgm", "mod97.pgm: 79444\n");
  EXPECT_THAT(run("scan39 read --control-functions control.pgm").out, StartsWith("control function "));
  expect_output("scan39 read --ratio 3.2: a.pgm", "", 1);
  expect_output("scan39 read gaps.pgm", "", 1);
  expect_output("scan39 read --max-gap 10 --threads 1 gaps.pgm", "GAP\n");
  expect_output("scan39 read --roi 0,0,300,15 a.pgm", "", 1);
}

TEST_F(ReadCommand, AChannelShowsBarsThatTheLumaLacks) {
  prepare(
      R"(convert a.pgm -colorspace sRGB -type TrueColor +level-colors 'rgb(40,180,120)','rgb(236,80,120)' PNG24:red0.png
             cp red0.png red1.png; cp red0.png red2.png; convert red0.png -quality 95 red.jpg)");
  expect_output("scan39 read --channel red red0.png red.jpg", "red0.png: CODE 39R\nred.jpg: CODE 39R\n");
  expect_output("scan39 read --channel blue red0.png", "", 1);
  expect_output("scan39 watch --channel red red%d.png", "CODE 39R\n");
  expect_output("scan39 watch --channel blue red%d.png", "", 1);
  EXPECT_EQ(run("scan39 grade --channel red red0.png").status, 0);
}

TEST_F(ReadCommand, BadArgumentsNameTheirCause) {
  expect_error("scan39", "read");
  expect_error("scan39 a.pgm", "must be one of");
  expect_error("scan39 read", "IMAGE");
  expect_error("scan39 read --harder a.pgm", "--harder");
  expect_error("scan39 read --check maybe a.pgm", "none|verify|strip");
  expect_error("scan39 read --threads 2x a.pgm", "--threads: '2x' is not a whole number");
  expect_error("scan39 read --max-gap nan a.pgm", "--max-gap");
  expect_error("scan39 read --length 9:3 a.pgm", "MIN of --length 9");
  expect_error("scan39 read --roi 1,2,3 a.pgm", "X,Y,W,H");
  expect_error("scan39 read --roi 0,0,5000,10 a.pgm", "a.pgm: ");
}

TEST_F(ReadCommand, JsonHasALineForEachFileInOrder) {
  const scenes::Scene scene = scenes::scene_around({.text = "A+B", .pose = {.angle = 150}});
  save("turned.pgm", scenes::render(scene));
  save("empty.png", "");
  const Outcome outcome = run("scan39 read --json --full-ascii empty.png turned.pgm blank.pgm");
  EXPECT_EQ(outcome.status, 2);
  const auto lines = json_lines(outcome.out);
  ASSERT_EQ(lines.size(), 3U);
  EXPECT_EQ(lines[0].dump(),
            R"({"error":"the file is empty","source":"empty.png","symbols":[],"unread":[]})");
  EXPECT_EQ(lines[2].dump(), R"({"source":"blank.pgm","symbols":[],"unread":[]})");
  const nlohmann::json& symbol = lines[1].at("symbols").at(0);
  EXPECT_EQ(symbol.at("text"), "Ab");
  EXPECT_EQ(symbol.at("raw"), "A+B");
  EXPECT_EQ(symbol.at("symbology_id"), "]A4");
  EXPECT_GE(symbol.at("confidence"), 0.5);
  Corners corners;
  for (std::size_t i = 0; i < 4; ++i)
    corners[i] = {symbol.at("corners").at(i).at(0), symbol.at("corners").at(i).at(1)};
  EXPECT_LT(largest_distance(corners, scenes::corners_of(scene.labels[0])), 10);
  const scenes::Pose& pose = scene.labels[0].pose;
  EXPECT_NEAR(symbol.at("centre").at(0), pose.centre.x, 5);
  EXPECT_NEAR(std::remainder(symbol.at("angle").get<double>() - pose.angle, 360), 0, 3);
  EXPECT_NEAR(symbol.at("element_size"), pose.narrow, 0.2);
}

TEST_F(ReadCommand, PagesOfATiffShareOneLine) {
  prepare("convert a.pgm blank.pgm b.pgm pages.tif");
  const auto lines = json_lines(run("scan39 read --json pages.tif").out);
  ASSERT_EQ(lines.size(), 1U);
  ASSERT_EQ(lines[0].at("symbols").size(), 2U);
  EXPECT_EQ(lines[0].at("symbols")[1].at("text"), " B ");
  EXPECT_EQ(lines[0].at("symbols")[1].at("page"), 3);
}

/// A PDF file of two pages of this size: an empty one, and one with the bars of "P". It has no table of its
/// objects, which readers rebuild.
std::string two_page_pdf(const std::string& size, int rotation) {
  std::string bars;
  int x = 20;
  bool is_bar = true;
  for (const char width : std::string("1311313111"
                                      "1131311311"
                                      "131131311")) {
    if (is_bar) bars += std::to_string(x) + " 20 " + width + " 30 re f\n";
    x += width - '0';
    is_bar = !is_bar;
  }
  const std::string page =
      "<</Type/Page/Parent 2 0 R/MediaBox[0 0 " + size + "]/Rotate " + std::to_string(rotation);
  return "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n"
         "2 0 obj <</Type/Pages/Count 2/Kids[3 0 R 4 0 R]>> endobj\n3 0 obj " +
         page + ">> endobj\n4 0 obj " + page + "/Contents 5 0 R>> endobj\n5 0 obj <</Length " +
         std::to_string(bars.size()) + ">> stream\n" + bars +
         "endstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF\n";
}

TEST_F(ReadCommand, PagesOfAPdfAreReadThroughPoppler) {
  for (const int rotation : {0, 90}) {
    save("-a.pdf", two_page_pdf("120 55", rotation));
    const nlohmann::json symbol =
        json_lines(run("scan39 read --json -- -a.pdf").out).at(0).at("symbols").at(0);
    EXPECT_EQ(symbol.at("text"), "P");
    EXPECT_EQ(symbol.at("page"), 2);
  }
  expect_output("scan39 read --channel red - <-a.pdf", "P\n");
  expect_error("PATH=${PATH%%:*} scan39 read ./-a.pdf", "poppler-utils");
  for (const std::string& before : {std::string("\xEF\xBB\xBF"), std::string(900, '\n')}) {
    save("late.pdf", before + two_page_pdf("120 55", 0));
    expect_output("scan39 read late.pdf", "P\n");
  }
  save("long.pdf", two_page_pdf("14000 55", 0));
  const nlohmann::json symbol = json_lines(run("scan39 read --json long.pdf").out).at(0).at("symbols").at(0);
  EXPECT_NEAR(symbol.at("corners")[0][0].get<double>() / symbol.at("dpi").get<double>() * 72, 20, 1);
  save("bad.pdf", "%PDF-1.4 and no more");
  expect_error("scan39 read bad.pdf", "PDF file is damaged");
}

TEST_F(ReadCommand, NamesThePackageOfADecoderThatLibheifLacks) {
  prepare("scan39 make -o a.png A; convert a.png a.heic");
  expect_error("ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=" HEIF_WITHOUT_PLUGINS " scan39 read a.heic",
               "libheif-plugin-libde265");
}

TEST_F(ReadCommand, AFolderStandsForItsPictures) {
  prepare(
      "mkdir -p scans/more empty; cp b.pgm scans/B.PGM; cp a.pgm scans/more; ln -s .. scans/more/loop\n"
      "echo notes >scans/notes.txt; echo junk >scans/._B.PGM");
  expect_output("scan39 read scans", "scans/B.PGM:  B \nscans/more/a.pgm: CODE 39R\n");
  expect_output("scan39 read scans/more/", "scans/more/a.pgm: CODE 39R\n");
  expect_error("scan39 read empty", "holds no picture");
}

TEST_F(ReadCommand, PicturesAsPeopleSaveThemAreRead) {
  prepare(R"(convert a.pgm -shave 40x30 +repage cropped.png
             convert a.pgm -colorspace CMYK cmyk.jpg
             convert a.pgm -depth 16 -evaluate divide 64 -define png:bit-depth=16 ten-bits.png
             convert a.pgm -negate -background black -alpha shape PNG32:transparent.png
             convert a.pgm -colors 8 PNG8:palette.png)");
  EXPECT_EQ(run("scan39 read *.png *.jpg | grep -c ': CODE 39R$'").out, "5\n");
}

TEST_F(ReadCommand, AHundredMegapixelsAreRead) {
  const scenes::Image label = picture_of("100 MP");
  scenes::Image large{12'000, 8'400, std::vector<std::uint8_t>(std::size_t{12'000} * 8'400, label.pixels[0])};
  for (std::ptrdiff_t y = 0; y < label.height; ++y) {
    std::copy_n(&label.pixels[y * label.width], label.width,
                &large.pixels[(8'000 + y) * large.width + 11'000]);
  }
  save("large.pgm", large);
  expect_output("scan39 read large.pgm", "100 MP\n");
}

TEST_F(ReadCommand, AnyFileNameIsReadAndStaysText) {
  for (const char* name : {"-dash", "[a,b]", "\u00E9 \u6761", "bad\xFF\xC2", "\x1B[2J\n\"\xC2\x9B"})
    save(name, picture_of("N"));
  const std::string names = R"( -- -dash '[a,b]' *$'\xa1' bad* $'\e'*)";
  const auto lines = json_lines(run("scan39 read --json" + names).out);
  ASSERT_EQ(lines.size(), 5U);
  EXPECT_EQ(lines[2].at("source"), "\u00E9 \u6761");
  EXPECT_EQ(lines[3].at("source"), "bad\uFFFD\uFFFD");
  EXPECT_EQ(lines[4].at("source"), "\x1B[2J\n\"\xC2\x9B");
  expect_output("scan39 read" + names,
                "-dash: N\n[a,b]: N\n\u00E9 \u6761: N\nbad\\xFF\\xC2: N\n\\x1B[2J\\x0A\"\\xC2\\x9B: N\n");
  expect_error("scan39 read $'\\e[2Jmissing'", "\\x1B[2Jmissing");
}

TEST_F(ReadCommand, ControlCharactersAreEscapedOnATerminalAndExactInJson) {
  // Escape, A, line feed, NUL and delete.
  save("c.pgm", picture_of("%AA$J%U%T"));
  using namespace std::string_literals;
  expect_output("script -qec 'scan39 read --full-ascii c.pgm' /dev/null", "\\x1BA\\x0A\\x00\\x7F\r\n");
  expect_output("scan39 read --full-ascii c.pgm", "\033A\\x0A\0\x7F\n"s);
  const auto lines = json_lines(run("scan39 read --full-ascii --json c.pgm").out);
  EXPECT_EQ(lines.at(0).at("symbols").at(0).at("text"), "\033A\n\0\x7F"s);
}

TEST_F(ReadCommand, AFullDiskOrAClosedPipeIsAnError) {
  expect_error("scan39 read a.pgm >/dev/full", "No space left");
  expect_error("scan39 read --json blank.pgm >/dev/full", "No space left");
  expect_error("scan39 --help >/dev/full", "No space left");
  // The pipe's only reader is closed before the program starts.
  expect_error("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; scan39 read a.pgm >&4", "Broken pipe");
}

}  // namespace
}  // namespace scan39::testing
