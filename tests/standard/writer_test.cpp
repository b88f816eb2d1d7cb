#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "scan39/scan39.hpp"
#include "standard/expect.hpp"
#include "symbology/alphabet.hpp"

namespace scan39 {
namespace {

constexpr std::string_view kAll43 = detail::kAlphabet.substr(0, 43);

testing::AssertionResult not_made(std::string_view text, const WriterOptions& options,
                                  const std::string& words) {
  return refuses([&] { return make(text, options); }, words);
}

std::vector<std::string> raws(std::string_view text, int length, const WriterOptions& options = {}) {
  std::vector<std::string> all;
  for (const Artwork& artwork : make_segments(text, length, options)) all.push_back(artwork.raw);
  return all;
}

double mm(int dots, const Artwork& artwork) { return dots * 25.4 / artwork.dpi; }

/// With X as the unit, and quiet zones of `quiet`.
std::vector<double> widths_of(std::string_view text, double ratio = 3, double quiet = 10) {
  std::vector<double> widths{quiet};
  for (const int dots : make(text, {.unit = Unit::px, .narrow = 1}).elements)
    widths.push_back(dots == 1 ? 1 : ratio);
  widths.push_back(quiet);
  return widths;
}

TEST(Writer, PutsStartDataAndStopBetweenQuietZones) {
  const Artwork artwork =
      make("A", {.unit = Unit::px, .narrow = 1, .ratio = 2, .gap = 3, .height = 1, .human_readable = false});
  std::string row;
  for (const std::uint8_t pixel : to_bitmap(artwork).pixels) row += pixel == 0 ? '#' : '.';
  EXPECT_EQ(row, "..........#..#.##.##.#...##.#.#..#.##...#..#.##.##.#..........");
}

TEST(Writer, GivesEveryCharacterThreeWideElementsOfNine) {
  const std::vector<int> elements = make(kAll43, {.unit = Unit::px, .narrow = 1}).elements;
  ASSERT_EQ(elements.size(), 45U * 10 - 1);
  std::set<std::vector<int>> patterns;
  for (std::size_t at = 0; at < elements.size(); at += 10) {
    const std::vector<int> pattern(&elements[at], &elements[at] + 9);
    const int wide_spaces = (pattern[1] + pattern[3] + pattern[5] + pattern[7] - 4) / 2;
    EXPECT_EQ(std::ranges::count(pattern, 3), 3);
    EXPECT_TRUE(wide_spaces == 1 || wide_spaces == 3);
    patterns.insert(pattern);
  }
  EXPECT_EQ(patterns.size(), 44U);
}

TEST(Writer, AddsTheCheckCharacter) {
  EXPECT_EQ(make("CODE 39", {.check = true}).raw, "CODE 39R");
  EXPECT_EQ(make("12345", {.check = true}).raw, "12345F");
  EXPECT_EQ(make("AimId", {.check = true, .full_ascii = true}).raw, "A+I+MI+DW");
}

TEST(Writer, FollowsTheWidthFormula) {
  for (const double ratio : {2.0, 2.2, 2.5, 3.0}) {
    for (const double gap : {0.25, 0.4, 1.0}) {
      const Artwork artwork =
          make("CODE 39", {.check = true, .narrow = 0.25, .ratio = ratio, .gap = gap, .quiet_zone = 5});
      constexpr int kCharacters = 8;
      EXPECT_NEAR(mm(artwork.width, artwork),
                  (kCharacters + 2) * (3 * ratio + 6) * 0.25 + (kCharacters + 1) * gap + 2 * 5, 1e-9);
      EXPECT_EQ(to_bitmap(artwork).width, artwork.width);
    }
  }
}

TEST(Writer, ReproducesTableB1) {
  const Artwork artwork = make("A", {.narrow = 0.27, .ratio = 2.5, .bar_reduction = 0.06, .dpi = 24 * 25.4});
  EXPECT_EQ(artwork.narrow, 6);
  EXPECT_EQ(artwork.wide, 15);
  EXPECT_EQ(std::vector<int>(artwork.elements.begin(), artwork.elements.begin() + 10),
            (std::vector<int>{4, 17, 4, 8, 13, 8, 13, 8, 4, 8}));
}

TEST(Writer, KeepsThePitchAndQuietZonesUnderBarReduction) {
  const Artwork plain = make("AB", {.unit = Unit::px, .narrow = 5});
  for (const int reduction : {2, -2}) {
    const Artwork artwork = make("AB", {.unit = Unit::px, .narrow = 5, .bar_reduction = 1.0 * reduction});
    for (std::size_t i = 0; i < plain.elements.size(); ++i)
      EXPECT_EQ(artwork.elements[i], plain.elements[i] + (i % 2 == 0 ? -reduction : reduction));
    EXPECT_GE(artwork.width - std::accumulate(artwork.elements.begin(), artwork.elements.end(), 0), 100);
  }
  EXPECT_TRUE(
      not_made("A", {.bar_reduction = 0.2, .dpi = 300}, "bar_reduction 0.2 mm takes 3 of the 3 dots"));
}

TEST(Writer, UsesWholeDots) {
  const Artwork artwork = make("A", {.narrow = 0.3, .ratio = 2.2, .dpi = 300});
  EXPECT_EQ(std::set<int>(artwork.elements.begin(), artwork.elements.end()), (std::set<int>{3, 7}));
  EXPECT_EQ(make("A", {.narrow = 0.25, .dpi = 203}).narrow, 2);
  EXPECT_EQ(make("A", {.dpi = 72}).narrow, 1);
  EXPECT_TRUE(not_made("A", {.narrow = 0.1, .dpi = 203}, "less than one dot"));
}

TEST(Writer, EnforcesRatioAndQuietZone) {
  for (const double ratio : {1.99, 3.01, std::nan("")}) EXPECT_TRUE(not_made("A", {.ratio = ratio}, "ratio"));
  EXPECT_TRUE(
      not_made("A", {.narrow = 0.3, .quiet_zone = 2.9}, "quiet_zone is 2.9 mm, and must be at least"));
  EXPECT_EQ(make("A", {.unit = Unit::px, .narrow = 4}).quiet_zone, 40);
  EXPECT_EQ(make("A", {.narrow = 0.33, .quiet_zone = 3.3}).quiet_zone, 30);
}

TEST(Writer, EnforcesTheGapForEachX) {
  for (const auto& [narrow, widest] : {std::pair{0.2, 1.06}, {0.287, 1.52}, {0.4, 1.52}, {0.6, 1.8}}) {
    const Artwork artwork = make("A", {.narrow = narrow, .gap = widest});
    EXPECT_NEAR(mm(artwork.elements[9], artwork), widest, 0.01);
    EXPECT_TRUE(not_made("A", {.narrow = narrow, .gap = widest + 0.01}, "gap"));
    EXPECT_TRUE(not_made("A", {.narrow = narrow, .gap = narrow - 0.01}, "gap"));
  }
  EXPECT_EQ(make("A", {.unit = Unit::px, .narrow = 10, .gap = 53}).elements[9], 53);
  EXPECT_TRUE(not_made("A", {.unit = Unit::px, .narrow = 10, .gap = 53, .dpi = 300}, "gap"));
  // Rounding X down to one dot must bring the gap down with it.
  EXPECT_EQ(make("A", {.narrow = 0.24, .gap = 1.2, .dpi = 203}).elements[9], 5);
}

TEST(Writer, DefaultsToTheRecommendedHeight) {
  const Artwork small = make("A");
  const Artwork large = make(kAll43);
  EXPECT_NEAR(mm(small.height, small), 5.05, 0.05);
  EXPECT_NEAR(large.height, 0.15 * (large.width - 2 * large.quiet_zone) + 0.5, 0.5);
  EXPECT_EQ(make("A", {.height = 25.4, .dpi = 300}).height, 300);
}

TEST(Writer, NamesACharacterThatItCannotEncode) {
  EXPECT_TRUE(not_made("ABc", {}, "'c' at position 3"));
  EXPECT_TRUE(not_made("*A*", {}, "'*' at position 1"));
  EXPECT_TRUE(not_made("A\n", {}, "'\\x0A' at position 2"));
  EXPECT_TRUE(not_made("caf\xC3\xA9s", {.full_ascii = true}, "'\\xC3\\xA9' at position 4"));
  EXPECT_TRUE(not_made("12A", {.data_check = DataCheck::mod11_2}, "'A' at position 3"));
  EXPECT_TRUE(not_made("1", {.data_check = DataCheck::mod37_2}, "'*'"));
  EXPECT_TRUE(not_made("", {}, "empty"));
}

TEST(Writer, RefusesWhatIsPastTheLimits) {
  EXPECT_EQ(make(std::string(256, 'A')).raw.size(), 256U);
  EXPECT_TRUE(
      refuses([] { return make(std::string(256, 'A'), {.check = true}); }, "257", ErrorCode::limit_exceeded));
  EXPECT_TRUE(refuses([] { return make("A", {.height = 1e5}); }, "height", ErrorCode::limit_exceeded));
  EXPECT_TRUE(refuses([] { return to_png(make("A", {.unit = Unit::px, .narrow = 2000})); }, "dots",
                      ErrorCode::limit_exceeded));
  EXPECT_TRUE(refuses([] { return to_svg(Artwork{}); }, "malformed"));
}

TEST(Writer, SplitsAMessageIntoSegments) {
  using Raws = std::vector<std::string>;
  EXPECT_EQ(raws("ABCDEFGHIJ", 4), (Raws{" ABC", " DEF", "GHIJ"}));
  EXPECT_EQ(raws("ABC", 4), Raws{"ABC"});
  EXPECT_EQ(raws("1234", 4, {.check = true}), (Raws{" 12+", "347"}));
  EXPECT_EQ(raws("abc", 4, {.full_ascii = true}), (Raws{" +A", "+B+C"}));
  EXPECT_EQ(raws("ABC D", 4), (Raws{" ABC", "  ", "D"}));
  EXPECT_EQ(raws("ABC  ", 4), (Raws{" AB", "C  "}));
  EXPECT_TRUE(refuses([] { return raws("A    ", 4); }, "too many spaces"));
  EXPECT_TRUE(refuses([] { return raws("abc", 2, {.full_ascii = true}); }, "segment_length"));
}

TEST(Writer, PrintsTheHumanReadableLineOutsideTheQuietZones) {
  for (const double narrow : {1, 2, 7}) {
    const Artwork artwork = make("CODE 39", {.check = true, .unit = Unit::px, .narrow = narrow});
    const Bitmap bitmap = to_bitmap(artwork);
    int caption_ink = 0;
    for (int at = 0; at < bitmap.width * bitmap.height; ++at) {
      if (bitmap.pixels[at] != 0) continue;
      ASSERT_GE(std::min(at % bitmap.width, bitmap.width - 1 - at % bitmap.width), artwork.quiet_zone);
      caption_ink += at / bitmap.width >= artwork.height ? 1 : 0;
    }
    EXPECT_GT(caption_ink, 70);
    EXPECT_EQ(artwork.caption, "CODE 39R");
  }
}

TEST(Writer, HasAGlyphOfItsOwnForEachPrintableCharacter) {
  std::set<std::vector<std::uint8_t>> pictures;
  Artwork artwork = make("A", {.unit = Unit::px, .narrow = 1, .height = 1});
  for (char character = ' '; character <= '~'; ++character) {
    artwork.caption = {character};
    pictures.insert(to_bitmap(artwork).pixels);
  }
  EXPECT_EQ(pictures.size(), 95U);
}

TEST(Writer, SizesTheSvgAndKeepsItsTextAsText) {
  const std::string svg = to_svg(make("</text>&\x01", {.full_ascii = true, .narrow = 0.5}));
  EXPECT_NE(svg.find(">&lt;/text&gt;&amp; </text>"), std::string::npos);
  EXPECT_NE(svg.find("width=\"169.5mm\""), std::string::npos) << svg.substr(0, 120);
}

TEST(ReferenceDecode, ReadsEveryCharacterInBothDirections) {
  for (const double ratio : {1.8, 2.0, 3.0, 3.4}) {
    std::vector<double> widths = widths_of(kAll43, ratio);
    EXPECT_EQ(reference_decode(widths).raw, kAll43);
    EXPECT_FALSE(reference_decode(widths).reversed);
    std::ranges::reverse(widths);
    EXPECT_EQ(reference_decode(widths).raw, kAll43);
    EXPECT_TRUE(reference_decode(widths).reversed);
  }
}

TEST(ReferenceDecode, TakesAnEighthOfTheCharacterAsNarrow) {
  std::vector<double> widths = widths_of("A");
  widths[13] = 2;  // With the others, S is 16 and T is 2.
  EXPECT_EQ(reference_decode(widths).raw, "A");
  widths[13] = 2.001;
  EXPECT_EQ(reference_decode(widths).failure, "the widths of character 1 after the first match no pattern");
}

TEST(ReferenceDecode, FindsAnyOneWrongElement) {
  for (const char character : kAll43) {
    for (std::size_t element = 11; element < 20; ++element) {
      std::vector<double> widths = widths_of({&character, 1});
      widths[element] = widths[element] == 1 ? 3 : 1;
      EXPECT_EQ(reference_decode(widths).raw, "") << character << " " << element;
    }
  }
}

TEST(ReferenceDecode, NeedsBothQuietZones) {
  std::vector<double> widths = widths_of("A");
  widths.front() = 9;
  EXPECT_EQ(reference_decode(widths).failure, "there is no leading quiet zone");
  std::swap(widths.front(), widths.back());
  EXPECT_EQ(reference_decode(widths).failure, "there is no trailing quiet zone");
  widths.pop_back();
  EXPECT_EQ(reference_decode(widths).failure, "there is no trailing quiet zone");
}

TEST(ReferenceDecode, NeedsStartDataAndStop) {
  const std::vector<double> whole = widths_of("AB");
  const auto without = [&](int first, int count) {
    std::vector<double> widths = whole;
    widths.erase(widths.begin() + first, widths.begin() + first + count);
    return reference_decode(widths);
  };
  EXPECT_EQ(without(1, 10).failure, "the first character is not a start or stop character");
  EXPECT_EQ(without(11, 20).failure, "there is no data between start and stop");
  EXPECT_EQ(without(30, 10).failure, "the elements end before a second start or stop character");
  EXPECT_EQ(without(30, 10).raw, "");
  EXPECT_NE(without(0, 41).failure, "");
  EXPECT_TRUE(refuses([] { return reference_decode(std::vector<double>{10, -1}); }, "width 2 is -1"));
}

TEST(ReferenceDecode, EndsAtTheFirstStopCharacter) {
  std::vector<double> widths = widths_of("A");
  const std::vector<double> next = widths_of("B");
  widths.insert(widths.end(), next.begin() + 1, next.end());
  EXPECT_EQ(reference_decode(widths).raw, "A");
}

}  // namespace
}  // namespace scan39
