// Patterns, Luhn's check, LTO and AIAG labels, and the reasons for a refusal.

#include <gtest/gtest.h>

#include <random>
#include <regex>

#include "scan39/scan39.hpp"
#include "symbology/interpret.hpp"
#include "symbology/pattern.hpp"

namespace scan39 {
namespace {

using detail::Pattern;
using testing::IsSubstring;

/// The text and the fields, or the rule and the text that it refused.
std::string outcome(std::string_view raw, const ReaderOptions& options) {
  validate(options);
  detail::Refusal refusal;
  const std::optional<Symbol> symbol = detail::interpret(raw, options, &refusal);
  if (!symbol) return std::string(refusal.rule) + " refuses " + refusal.text;
  std::string words = symbol->text;
  for (const auto& [name, value] : symbol->fields) words.append(" ").append(name).append("=").append(value);
  return words;
}

std::string fault_in(const std::string& pattern) {
  try {
    validate(ReaderOptions{.pattern = pattern});
    return "";
  } catch (const Error& error) {
    return error.what();
  }
}

TEST(Pattern, TheWholeTextMustMatch) {
  struct Case {
    const char* pattern;
    const char* matching;
    const char* other;
  };
  for (const auto& [pattern, matching, other] : std::vector<Case>{{R"(BOX-\d{3})", "BOX-101", "BOX-1012"},
                                                                  {"[0-9]+", "42", "A42"},
                                                                  {"^A|B$", "B", "AB"},
                                                                  {"[^A-C-]{2,}", "DE", "D-"},
                                                                  {R"([]\$]+)", "]$", "\\"},
                                                                  {"[[:upper:][:digit:]]*", "A1", "a"},
                                                                  {R"(\x41\.\s\W)", "A. $", "AB $"},
                                                                  {"(?:AB){,2}?C", "ABABC", "ABABABC"},
                                                                  {"A.B", "A\nB", "AB"},
                                                                  {R"([\d-]+\t)", "1-\t", "A\t"}}) {
    EXPECT_TRUE(Pattern(pattern).matches(matching)) << pattern;
    EXPECT_FALSE(Pattern(pattern).matches(other)) << pattern;
  }
}

TEST(Pattern, AgreesWithTheStandardLibrary) {
  std::mt19937 random(39);  // NOLINT(cert-msc32-c,cert-msc51-cpp,bugprone-random-generator-seed): the same
                            // cases in every run.
  const auto any = [&](std::initializer_list<const char*> words) {
    return std::string(words.begin()[random() % words.size()]);
  };
  const auto repeat = [&] { return any({"", "", "*", "+", "?", "{2}", "{1,2}", "{2,}"}); };
  const auto word = [&] { return any({"A", "B", ".", "[AB]", "[^A]", "\\d"}) + repeat(); };
  int matches = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const std::string pattern = word() + "(" + word() + any({"|", "", "$|", "|^"}) + word() + ")" + repeat() +
                                any({"", "|"}) + word();
    const std::regex reference(pattern);
    for (int each = 0; each < 20; ++each) {
      std::string text;
      for (auto length = random() % 6; length > 0; --length) text += any({"A", "B", "7"});
      const bool expected = std::regex_match(text, reference);
      ASSERT_EQ(Pattern(pattern).matches(text), expected) << pattern << " on " << text;
      matches += expected ? 1 : 0;
    }
  }
  EXPECT_GT(matches, 500);
}

TEST(Pattern, EndsForTextsOnWhichBacktrackingWouldNot) {
  const std::string run(4096, 'A');
  for (const char* pattern : {"(A+)+B", "(A|A)*B", "(A*)*B", "(A?){60}A{60}A*B", "((()*)*A)*B"}) {
    EXPECT_FALSE(Pattern(pattern).matches(run)) << pattern;
    EXPECT_TRUE(Pattern(pattern).matches(run + "B")) << pattern;
  }
}

TEST(Pattern, AFaultIsNamedWithItsPlace) {
  EXPECT_EQ(fault_in("AB(C"), "pattern 'AB(C', at position 3: this ( is never closed");
  for (const auto& [pattern, cause] :
       std::vector<std::pair<std::string, const char*>>{{"A)", "no ("},
                                                        {"[A", "never closed"},
                                                        {"[A-", "never closed"},
                                                        {"+A", "nothing to repeat"},
                                                        {"A**", "nothing to repeat"},
                                                        {"A{3,2}", "a count"},
                                                        {"A{", "a count"},
                                                        {"[9-0]", "a range"},
                                                        {"(A)\\1", "\\1 is not supported"},
                                                        {"(?=A)", "only plain groups"},
                                                        {"A\\", "nothing after"},
                                                        {"\\x4", "two hexadecimal"},
                                                        {"[[:cake:]]", "no such class"},
                                                        {"(A{99}){99}", "past the limit"},
                                                        {"A{99999999999}", "past the limit"},
                                                        {std::string(100'000, '('), "deep"}}) {
    EXPECT_PRED_FORMAT2(IsSubstring, cause, fault_in(pattern));
  }
}

TEST(Rules, Luhn) {
  for (const char* text : {"79927398713", "4539148803436467", "00"})
    EXPECT_EQ(outcome(text, {.data_check = DataCheck::luhn}), text);
  for (const std::string text : {"79927398710", "97927398713", "0", "A0"})
    EXPECT_EQ(outcome(text, {.data_check = DataCheck::luhn}), "data_check refuses " + text);
  EXPECT_EQ(make("7992739871", {.data_check = DataCheck::luhn}).raw, "79927398713");
}

TEST(Rules, Lto) {
  const ReaderOptions lto{.format = Format::lto};
  EXPECT_EQ(outcome("ABC123L9", lto), "ABC123L9 kind=data volser=ABC123 media=L9");
  EXPECT_EQ(outcome("000001M8", lto), "000001M8 kind=data volser=000001 media=M8");
  EXPECT_EQ(outcome("CLNU01CU", lto), "CLNU01CU kind=cleaning volser=CLNU01 media=CU");
  EXPECT_EQ(outcome("DG 001L6", lto), "DG 001L6 kind=diagnostic volser=DG 001 media=L6");
  for (const std::string text : {"ABC123", "ABC1234L9", "AB-123L9", "ABC12345", "ABC123L-"})
    EXPECT_EQ(outcome(text, lto), "format refuses " + text);
  EXPECT_THROW(static_cast<void>(make("ABC123", {.format = Format::lto})), Error);
}

TEST(Rules, Aiag) {
  const ReaderOptions aiag{.format = Format::aiag};
  EXPECT_EQ(outcome("P12345-AB", aiag), "P12345-AB data_identifier=P data=12345-AB");
  EXPECT_EQ(outcome("3S9612345", aiag), "3S9612345 data_identifier=3S data=9612345");
  EXPECT_EQ(outcome("100QQ", aiag), "100QQ data_identifier=100Q data=Q");
  for (const std::string text : {"12345", "1234P5", "P", "1P", "-P1", "1 P1"})
    EXPECT_EQ(outcome(text, aiag), "format refuses " + text);
  EXPECT_THROW(static_cast<void>(make("12345", {.format = Format::aiag})), Error);
}

TEST(Rules, ARefusalNamesTheTextAndTheRule) {
  EXPECT_EQ(outcome("AB", {.check = Check::strip}), "check refuses AB");
  EXPECT_EQ(outcome("A+", {.full_ascii = true}), "full_ascii refuses A+");
  EXPECT_EQ(outcome("AB", {.format = Format::hibc}), "format refuses AB");
  EXPECT_EQ(outcome("AB", {.min_length = 3}), "min_length refuses AB");
  EXPECT_EQ(outcome("AB", {.max_length = 1}), "max_length refuses AB");
  EXPECT_EQ(outcome("AB", {.charset = "A"}), "charset refuses AB");
  EXPECT_EQ(outcome("A+B", {.full_ascii = true, .pattern = "AB"}), "pattern refuses Ab");
  EXPECT_EQ(outcome("AB", {.validator = [](std::string_view) { return false; }}), "validator refuses AB");
}

TEST(Rules, ARangeInACharsetIsThreeCharactersAndDrawsAWarning) {
  EXPECT_EQ(outcome("0-9", {.charset = "0-9"}), "0-9");
  EXPECT_EQ(outcome("5", {.charset = "0-9"}), "charset refuses 5");
  EXPECT_STREQ(warning_about({.charset = "X0-9"}).value().what(),
               "charset takes '0-9' as three characters; for a range use pattern '[0-9]+'");
  for (const char* charset : {"", "0123456789-ABC", "A-B", "Z-A"})
    EXPECT_FALSE(warning_about({.charset = charset}));
}

}  // namespace
}  // namespace scan39
