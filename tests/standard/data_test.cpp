#include <cmath>

#include "scan39/scan39.hpp"
#include "standard/expect.hpp"
#include "symbology/data_check.hpp"
#include "symbology/interpret.hpp"
#include "symbology/modulo43.hpp"

namespace scan39 {
namespace {

using detail::interpret;
using namespace std::string_literals;

const std::string kRefused = "(refused)";

std::string text_of(std::string_view raw, const ReaderOptions& options) {
  validate(options);
  return interpret(raw, options).value_or(Symbol{.text = kRefused}).text;
}

std::string with_check(const std::string& data) { return data + detail::modulo43(data); }

/// As "name=value name=value".
std::string fields_of(std::string_view raw, Format format) {
  std::string listed;
  const Symbol symbol = interpret(raw, {.format = format}).value_or(Symbol{});
  for (const auto& [name, value] : symbol.fields)
    listed.append(listed.empty() ? "" : " ").append(name).append("=").append(value);
  return listed;
}

std::optional<Symbol> join(const std::vector<std::string>& raws, const ReaderOptions& options) {
  std::vector<Symbol> segments;
  segments.reserve(raws.size());
  for (const std::string& raw : raws) segments.push_back(detail::interpret_segment(raw, options).value());
  return detail::interpret_message(segments, options);
}

TEST(Data, KeepsSpacesAndGuessesNothing) {
  for (const char* raw : {" A B ", " ", "CODE 39R", "+A+B", "-12345678", "3PRM8N", "$%"})
    EXPECT_EQ(text_of(raw, {}), raw);
  for (const char* raw : {"", "A*B", "a"}) EXPECT_EQ(text_of(raw, {}), kRefused);
}

TEST(Data, LimitsLengthAndCharacterSet) {
  EXPECT_EQ(text_of("12", {.min_length = 3, .max_length = 4}), kRefused);
  EXPECT_EQ(text_of("123", {.min_length = 3, .max_length = 4}), "123");
  EXPECT_EQ(text_of("1234", {.min_length = 3, .max_length = 4}), "1234");
  EXPECT_EQ(text_of("12345", {.min_length = 3, .max_length = 4}), kRefused);
  EXPECT_EQ(text_of("12A", {.charset = "0123456789"}), kRefused);
  EXPECT_EQ(text_of("12345F", {.check = Check::strip, .max_length = 5, .charset = "12345"}), "12345");
  EXPECT_EQ(text_of("+A+B", {.full_ascii = true, .max_length = 2, .charset = "ab"}), "ab");
}

TEST(Data, AsksTheCallersValidatorLast) {
  std::vector<std::string> asked;
  const ReaderOptions options{.check = Check::strip, .validator = [&](std::string_view text) {
                                return asked.emplace_back(text) == "12345";
                              }};
  EXPECT_EQ(text_of("12345F", options), "12345");
  EXPECT_EQ(text_of("12345G", options), kRefused);
  EXPECT_EQ(text_of("CODE 39R", options), kRefused);
  EXPECT_EQ(asked, (std::vector<std::string>{"12345", "CODE 39"}));
}

TEST(Data, HasSixIdentifiers) {
  const auto identifier = [](Check check, bool full_ascii) {
    return interpret("12345F", {.check = check, .full_ascii = full_ascii}).value().symbology_id;
  };
  EXPECT_EQ(identifier(Check::none, false), "]A0");
  EXPECT_EQ(identifier(Check::verify, false), "]A1");
  EXPECT_EQ(identifier(Check::strip, false), "]A3");
  EXPECT_EQ(identifier(Check::none, true), "]A4");
  EXPECT_EQ(identifier(Check::verify, true), "]A5");
  EXPECT_EQ(identifier(Check::strip, true), "]A7");
}

TEST(Data, Has36ControlFunctionsWithoutTextOrIdentifier) {
  int number = 0;
  for (const char first : "$%+-./"s) {
    for (const char second : "$%+-./"s) {
      const std::string raw{first, second};
      EXPECT_EQ(interpret(raw, {.full_ascii = true, .control_functions = true}),
                (Symbol{.raw = raw, .control_function = number}));
      EXPECT_EQ(interpret(with_check(raw), {.check = Check::verify, .control_functions = true})
                    .value()
                    .control_function,
                number++);
      EXPECT_EQ(text_of(raw, {}), raw);
    }
  }
  for (const char* raw : {"$", "$$$", "$A", "$ "}) EXPECT_EQ(text_of(raw, {.control_functions = true}), raw);
}

TEST(Modulo43, MatchesTheWorkedExamples) {
  EXPECT_EQ(text_of("CODE 39R", {.check = Check::verify}), "CODE 39R");
  EXPECT_EQ(text_of("CODE 39R", {.check = Check::strip}), "CODE 39");
  EXPECT_EQ(text_of("12345F", {.check = Check::strip}), "12345");
  EXPECT_EQ(text_of("12345", {.check = Check::verify}), kRefused);
  EXPECT_EQ(text_of("0", {.check = Check::verify}), kRefused);
}

TEST(Modulo43, MayBeASpaceOrAShift) {
  for (const std::string raw : {"Z3 ", "Z4$", "Z5/", "Z6+", "Z7%"}) {
    EXPECT_EQ(text_of(raw, {.check = Check::verify, .full_ascii = true}), raw);
    EXPECT_EQ(text_of(raw, {.check = Check::strip, .full_ascii = true}), raw.substr(0, 2));
  }
}

TEST(Modulo43, ComesOffBeforeExpansion) {
  EXPECT_EQ(interpret("A+I+MI+DW", {.check = Check::strip, .full_ascii = true}),
            (Symbol{.text = "AimId", .raw = "A+I+MI+DW", .symbology_id = "]A7"}));
  EXPECT_EQ(text_of(with_check("M+"), {.check = Check::verify, .full_ascii = true}), kRefused);
}

TEST(FullAscii, EncodesAndExpandsAll128) {
  const std::string table =
      "%U$A$B$C$D$E$F$G$H$I$J$K$L$M$N$O$P$Q$R$S$T$U$V$W$X$Y$Z%A%B%C%D%E"
      " /A/B/C/D/E/F/G/H/I/J/K/L-./O0123456789/Z%F%G%H%I%J"
      "%VABCDEFGHIJKLMNOPQRSTUVWXYZ%K%L%M%N%O"
      "%W+A+B+C+D+E+F+G+H+I+J+K+L+M+N+O+P+Q+R+S+T+U+V+W+X+Y+Z%P%Q%R%S%T";
  std::string ascii;
  for (int code = 0; code < 128; ++code) ascii += static_cast<char>(code);
  EXPECT_EQ(make(ascii, {.full_ascii = true}).raw, table);
  EXPECT_EQ(text_of(table, {.full_ascii = true}), ascii);
}

TEST(FullAscii, ExpandsTheAlternativePairs) {
  EXPECT_EQ(text_of("/M/N/P/Q/R/S/T/U/V/W/X/Y", {.full_ascii = true}), "-.0123456789");
  EXPECT_EQ(text_of("%T%X%Y%Z", {.full_ascii = true}), "\x7F\x7F\x7F\x7F");
  EXPECT_EQ(text_of("%W%V/J", {.full_ascii = true}), "`@*");
}

TEST(FullAscii, RefusesAnInvalidPair) {
  for (const char* raw : {"A+", "+1", "$$A", "% ", "/-", "%"})
    EXPECT_EQ(text_of(raw, {.full_ascii = true}), kRefused);
}

TEST(DataCheck, KnowsAllEightSystems) {
  struct Example {
    DataCheck system;
    std::string data;
    std::string check;
  };
  for (const auto& [system, data, check] :
       std::vector<Example>{{DataCheck::mod11_2, "0794", "0"},
                            {DataCheck::mod11_2, "079", "X"},
                            {DataCheck::mod37_2, "G123498654321", "H"},
                            {DataCheck::mod97_10, "794", "44"},
                            {DataCheck::mod661_26, "BAISDLAFK", "BM"},
                            {DataCheck::mod1271_36, "ISO79", "3W"},
                            {DataCheck::mod11_10, "0794", "5"},
                            {DataCheck::mod27_26, "JEJLMGJ", "S"},
                            {DataCheck::mod37_36, "A12425GABC1234002", "M"}}) {
    const std::string text = data + check;
    EXPECT_EQ(make(data, {.data_check = system}).raw, text);
    EXPECT_EQ(text_of(text, {.data_check = system}), text);
    EXPECT_EQ(text_of(check, {.data_check = system}), kRefused);
    for (std::size_t at = 0; at < text.size(); ++at) {
      for (const char other : detail::kAlphabet) {
        std::string changed = text;
        changed[at] = other;
        EXPECT_EQ(detail::has_data_check(changed, system), changed == text) << changed;
      }
    }
  }
}

TEST(DataCheck, StandsBeforeTheModulo43Character) {
  const std::string raw = with_check("07945");
  EXPECT_EQ(make("0794", {.check = true, .data_check = DataCheck::mod11_10}).raw, raw);
  EXPECT_EQ(text_of(raw, {.check = Check::verify, .data_check = DataCheck::mod11_10}), raw);
  EXPECT_EQ(text_of(raw, {.check = Check::strip, .data_check = DataCheck::mod11_10}), "07945");
}

TEST(DataCheck, TakesBothSpellingsOfARemainder) {
  EXPECT_EQ(text_of("9798", {.data_check = DataCheck::mod97_10}), "9798");
  EXPECT_EQ(text_of("9701", {.data_check = DataCheck::mod97_10}), "9701");
}

TEST(Segments, AreEachCheckedWithTheirLeadingSpace) {
  const ReaderOptions options{.check = Check::strip, .full_ascii = true};
  EXPECT_EQ(join({with_check(" +A"), with_check("  B"), with_check("C")}, options).value().text, "a BC");
  EXPECT_FALSE(detail::interpret_segment(' ' + with_check("AB"), options));
}

TEST(Segments, AreJudgedAsOneMessage) {
  EXPECT_TRUE(join({" 07", "945"}, {.min_length = 5, .charset = "04579", .data_check = DataCheck::mod11_10}));
  EXPECT_TRUE(join({with_check(" 07"), with_check("945")},
                   {.check = Check::verify, .data_check = DataCheck::mod11_10}));
  EXPECT_FALSE(join({" 70", "945"}, {.data_check = DataCheck::mod11_10}));
  EXPECT_FALSE(join({" 07", "945"}, {.max_length = 4}));
  EXPECT_EQ(join({" 1M8GDM9AX", "KP042788"}, {.format = Format::vin}).value().text, "1M8GDM9AXKP042788");
  EXPECT_EQ(join({' ' + std::string(200, 'A'), std::string(200, 'B')}, {}).value().text.size(), 400U);
}

TEST(Formats, Code32) {
  EXPECT_EQ(text_of("3PRM8N", {.format = Format::code32}), "A123456788");
  EXPECT_EQ(text_of("0D4YGY", {.format = Format::code32}), "A012745182");
  EXPECT_EQ(fields_of("3PRM8N", Format::code32), "number=12345678 check=8");
  for (const char* raw : {"ZZZZZZ", "3PRM8P", "3PRM8", "3PRM8A", "03PRM8N"})
    EXPECT_EQ(text_of(raw, {.format = Format::code32}), kRefused);
  EXPECT_EQ(make("A012745182", {.format = Format::code32}).raw, "0D4YGY");
  EXPECT_EQ(make("123456788", {.format = Format::code32}).caption, "A123456788");
  EXPECT_TRUE(refuses([] { return make("A123456780", {.format = Format::code32}); }, "must be 8"));
}

TEST(Formats, Pzn) {
  for (const std::string digits : {"12345678", "02758089", "1234562"}) {
    EXPECT_EQ(text_of('-' + digits, {.format = Format::pzn}), digits);
    EXPECT_EQ(make(digits, {.format = Format::pzn}).raw, '-' + digits);
  }
  EXPECT_EQ(fields_of("-1234562", Format::pzn), "kind=pzn7 number=123456 check=2");
  EXPECT_EQ(fields_of("-12345678", Format::pzn), "kind=pzn8 number=1234567 check=8");
  for (const char check : detail::kAlphabet)
    EXPECT_EQ(text_of("-1000006"s + check, {.format = Format::pzn}), kRefused);
  for (const char* raw : {"12345678", "-12345679", "-"})
    EXPECT_EQ(text_of(raw, {.format = Format::pzn}), kRefused);
  EXPECT_TRUE(refuses([] { return make("10000060", {.format = Format::pzn}); }, "would be 10"));
}

TEST(Formats, Vin) {
  EXPECT_EQ(text_of("1M8GDM9AXKP042788", {.format = Format::vin}), "1M8GDM9AXKP042788");
  EXPECT_EQ(text_of("I2FTPX28L0XCA15511", {.format = Format::vin}), "2FTPX28L0XCA15511");
  EXPECT_EQ(fields_of("I2FTPX28L0XCA15511", Format::vin), "wmi=2FT vds=PX28L0 vis=XCA15511 check=0 import=I");
  EXPECT_EQ(fields_of("WP0ZZZ99ZTS392124", Format::vin), "wmi=WP0 vds=ZZZ99Z vis=TS392124");
  for (const char* raw : {"5GZCZ43D23S812715", "WP0ZZZ99ZTS39212", "WPOZZZ99ZTS392124", "IP0ZZZ99ZTS392124"})
    EXPECT_EQ(text_of(raw, {.format = Format::vin}), kRefused);
  EXPECT_TRUE(refuses([] { return make("5GZCZ43D23S812715", {.format = Format::vin}); }, "must be 1"));
}

TEST(Formats, HibcPrimaryAndSecondary) {
  const Symbol primary = interpret("+A123BJC5D6E71G", {.format = Format::hibc}).value();
  EXPECT_EQ(primary.text, "+A123BJC5D6E71");
  EXPECT_EQ(primary.symbology_id, "]A3");
  EXPECT_EQ(fields_of(primary.raw, Format::hibc),
            "kind=primary labeler=A123 product=BJC5D6E7 unit=1 check=G");
  EXPECT_EQ(text_of("+$$52001510X3GD", {.format = Format::hibc}), "+$$52001510X3G");
  EXPECT_EQ(fields_of("+$$52001510X3GD", Format::hibc),
            "kind=secondary link=G expiry=20015 expiry_format=YYJJJ lot=10X3 check=D");
  EXPECT_EQ(make("+A123BJC5D6E71", {.format = Format::hibc}).raw, primary.raw);
  EXPECT_EQ(text_of("+A123BJC5D6E71H", {.format = Format::hibc}), kRefused);
  for (const char* data : {"+", "+$", "A123B1", "+A1231", "+A123BX", "+A1-3B1", "+A123B1/", "+$$5200G",
                           "+$$XG", "+$A/XG", "+$+A/SBG"})
    EXPECT_EQ(text_of(with_check(data), {.format = Format::hibc}), kRefused) << data;
}

TEST(Formats, HibcSecondaryLayouts) {
  for (const auto& [data, expected] : std::vector<std::pair<std::string, std::string>>{
           {"$LOT-1", "lot=LOT-1"},
           {"$+77", "serial=77"},
           {"20015AB", "expiry=20015 expiry_format=YYJJJ lot=AB"},
           {"$$0928AB", "expiry=0928 expiry_format=MMYY lot=AB"},
           {"$$7AB", "lot=AB"},
           {"$$+3280930AB", "expiry=280930 expiry_format=YYMMDD serial=AB"},
           {"$$8247AB", "quantity=24 lot=AB"},
           {"$$900100", "quantity=00100"},
           {"$A/16D20240131/S7/Q12", "lot=A manufactured=20240131 serial=7 quantity=12"},
           {"$A/14D20290131", "lot=A expiry=20290131 expiry_format=YYYYMMDD"}}) {
    const std::string alone = with_check('+' + data + '/');
    EXPECT_EQ(fields_of(alone, Format::hibc), "kind=secondary link=/ " + expected + " check=" + alone.back());
    const std::string both = with_check("+A123B0/" + data);
    EXPECT_EQ(fields_of(both, Format::hibc),
              "kind=combined labeler=A123 product=B unit=0 " + expected + " check=" + both.back());
  }
}

TEST(Formats, HibcLinkIsThePrimarysCheckEvenWhenASpace) {
  const Symbol primary{.raw = "+A123BJC5D6E71G"};
  const Symbol secondary{.raw = "+$$52001510X3GD"};
  const Symbol spaced{.raw = "+A123O0 "};
  EXPECT_TRUE(hibc_linked(primary, secondary));
  EXPECT_FALSE(hibc_linked(spaced, secondary));
  EXPECT_FALSE(hibc_linked(primary, primary));
  EXPECT_FALSE(hibc_linked({}, {}));
  EXPECT_TRUE(hibc_linked(spaced, {.raw = with_check("+$A ")}));
  EXPECT_EQ(text_of(with_check("+$A "), {.format = Format::hibc}), "+$A ");
  EXPECT_EQ(make("+A123O0", {.format = Format::hibc}).caption, "*+A123O0_*");
}

TEST(Formats, LogmarsLeavesTheCheckToTheOption) {
  EXPECT_EQ(text_of("12345/ABCDET", {.format = Format::logmars}), "12345/ABCDET");
  EXPECT_EQ(text_of("12345/ABCDE", {.format = Format::logmars}), "12345/ABCDE");
  EXPECT_EQ(text_of("12345/ABCDET", {.check = Check::verify, .format = Format::logmars}), "12345/ABCDET");
  EXPECT_EQ(text_of("12345/ABCDET", {.check = Check::strip, .format = Format::logmars}), "12345/ABCDE");
  EXPECT_EQ(text_of("12345/ABCDE", {.check = Check::strip, .format = Format::logmars}), kRefused);
}

TEST(ReaderOptions, ErrorsNameTheOption) {
  const auto names = [](const ReaderOptions& options, const std::string& words) {
    return refuses([&] { validate(options); }, words);
  };
  EXPECT_TRUE(names({.min_length = 0}, "min_length is 0"));
  EXPECT_TRUE(names({.min_length = 5, .max_length = 4}, "min_length 5 is more than max_length 4"));
  EXPECT_TRUE(names({.charset = "Aa"}, "charset holds 'a'"));
  EXPECT_TRUE(names({.full_ascii = true, .charset = "\xC3\xA9"}, "charset holds '\\xC3'"));
  EXPECT_TRUE(names({.min_ratio = NAN}, "min_ratio"));
  EXPECT_TRUE(names({.max_ratio = INFINITY}, "max_ratio"));
  EXPECT_TRUE(names({.min_ratio = 3, .max_ratio = 2}, "min_ratio 3 is more than max_ratio 2"));
  EXPECT_TRUE(names({.max_gap = 0.5F}, "max_gap"));
  EXPECT_TRUE(names({.roi = Rect{0, -1, 5, 5}}, "roi y"));
  EXPECT_TRUE(names({.roi = Rect{0, 0, 0, 5}}, "roi width"));
  EXPECT_TRUE(names({.threads = -1}, "threads"));
  EXPECT_TRUE(names({.full_ascii = true, .format = Format::hibc}, "full_ascii contradicts format hibc"));
  EXPECT_TRUE(names({.check = Check::verify, .format = Format::hibc}, "check verify contradicts"));
  EXPECT_TRUE(names({.check = Check::strip, .format = Format::pzn}, "check contradicts format pzn"));
  EXPECT_TRUE(names({.format = Format::vin, .data_check = DataCheck::mod11_2}, "data_check mod11_2"));
  EXPECT_TRUE(names({.format = Format::vin, .max_length = 16}, "max_length 16 contradicts format vin"));
  EXPECT_TRUE(refuses([] { validate(ReaderOptions{.threads = limits::kMaxThreads + 1}); }, "threads",
                      ErrorCode::limit_exceeded));
}

TEST(Names, GoBothWays) {
  EXPECT_EQ(to_string(Check::strip), "strip");
  EXPECT_EQ(to_string(Parameter::quiet_zone), "quiet_zone");
  EXPECT_EQ(parse_format("logmars"), Format::logmars);
  EXPECT_EQ(parse_data_check("mod37_36"), DataCheck::mod37_36);
  EXPECT_EQ(parse_hint("refused"), Hint::refused);
  EXPECT_EQ(parse_unit("px"), Unit::px);
  EXPECT_TRUE(refuses([] { return parse_check("\x1B[2J"); }, "'\\x1B[2J': use none, verify or strip"));
  EXPECT_TRUE(refuses([] { return to_string(static_cast<Format>(8)); }, "unknown format 8"));
}

}  // namespace
}  // namespace scan39
