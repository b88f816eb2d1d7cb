#include "scan39/option_list.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "scan39/error.hpp"

namespace scan39 {
namespace {

/// What setting the option and validating says, or empty.
std::string refusal(std::string_view name, const OptionValue& value) {
  try {
    StreamOptions options;
    set_option(options, name, value);
    validate(options);
    return "";
  } catch (const Error& error) {
    return error.what();
  }
}

TEST(OptionList, EveryDefaultIsAcceptedAndEveryRangeIsChecked) {
  int numbers = 0;
  for (const OptionDescription& option : describe_options()) {
    EXPECT_EQ(refusal(option.name, option.preset), "");
    if (option.type != "int" && option.type != "float") continue;
    ++numbers;
    for (const double outside : {option.least - 1, option.most + 1, std::nan("")})
      EXPECT_TRUE(refusal(option.name, outside).starts_with(option.name)) << option.name << " " << outside;
  }
  EXPECT_GE(numbers, 13);
}

TEST(OptionList, SetsEachTypeByName) {
  StreamOptions options;
  set_option(options, "check", std::string("strip"));
  set_option(options, "charset", std::string("ABC"));
  set_option(options, "max_gap", 7.5);
  set_option(options, "roi", Rect{1, 2, 3, 4});
  set_option(options, "append", true);
  set_option(options, "confirm", 3.0);
  set_option(options, "forget", 80.0);
  EXPECT_EQ(options.reader.check, Check::strip);
  EXPECT_EQ(options.reader.charset, "ABC");
  EXPECT_EQ(options.reader.max_gap, 7.5F);
  EXPECT_EQ(options.reader.roi, (Rect{1, 2, 3, 4}));
  EXPECT_TRUE(options.append);
  EXPECT_EQ(options.confirm, 3);
  EXPECT_EQ(options.forget.count(), 80);
}

TEST(OptionList, TakesEachTypeAsText) {
  StreamOptions options;
  for (const auto& [name, text] : {std::pair{"max_gap", "7.5"},
                                   {"roi", "1,2,3,4"},
                                   {"append", "On"},
                                   {"confirm", "3"},
                                   {"forget", "80"},
                                   {"pick", "centre"}})
    set_option(options, name, std::string(text));
  EXPECT_EQ(options.reader.max_gap, 7.5F);
  EXPECT_EQ(options.reader.roi, (Rect{1, 2, 3, 4}));
  EXPECT_TRUE(options.append && options.confirm == 3 && options.forget.count() == 80 &&
              options.pick == Pick::centre);
  set_option(options, "append", std::string("0"));
  EXPECT_FALSE(options.append);
  EXPECT_EQ(refusal("append", std::string("maybe")), "append is 'maybe', and must be true or false");
  EXPECT_EQ(refusal("confirm", std::string("3x")), "confirm is '3x', and must be a number");
  EXPECT_EQ(refusal("roi", std::string("1,2")), "roi is '1,2', and must be X,Y,W,H");
}

TEST(OptionList, AnErrorRespellsOptionsAndNoOtherWord) {
  const auto spelt = [](const ReaderOptions& options) -> std::string {
    try {
      validate(options);
      return "";
    } catch (const OptionError& error) {
      return error.spelt([](std::string_view name) { return '<' + std::string(name) + '>'; });
    }
  };
  EXPECT_EQ(spelt({.format = Format::vin, .data_check = DataCheck::luhn}),
            "<data_check> luhn contradicts <format> vin, which has a check of its own");
  EXPECT_EQ(spelt({.charset = "`"}),
            "<charset> holds '\\x60', which Code 39 does not have without <full_ascii>");
}

TEST(OptionList, RefusalsNameTheCause) {
  EXPECT_EQ(refusal("colour", true), "unknown option 'colour'");
  EXPECT_EQ(refusal("append", 1.0), "append must be true or false");
  EXPECT_EQ(refusal("forget", 0.5), "forget is 0.5, and must be a whole number");
  EXPECT_EQ(refusal("forget", -1.0), "forget is -1 ms, and must be at least 0");
  EXPECT_EQ(refusal("check", std::string("yes")), "unknown check 'yes': use none, verify or strip");
  ReaderOptions reader;
  EXPECT_THROW(set_option(reader, "confirm", 2.0), Error);
}

TEST(OptionList, ParsesARectangle) {
  EXPECT_EQ(parse_rect("1,-2,30,40"), (Rect{1, -2, 30, 40}));
  for (const char* text : {"", "1,2,3", "1,2,3,", "1,2,3,4,", "1,2,3,4x", "1;2;3;4", "1,2,3,99999999999"})
    EXPECT_THROW(static_cast<void>(parse_rect(text)), Error) << text;
}

}  // namespace
}  // namespace scan39
