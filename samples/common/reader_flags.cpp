#include "common/reader_flags.hpp"

#include "scan39/error.hpp"
#include "scan39/names.hpp"

namespace scan39::program {
namespace {

/// Takes "MIN:MAX", either of which may be left out to keep its default, or one number for both.
template <typename Number, typename Parse>
auto range_parser(Number& least, Number& most, Parse parse) {
  return [&least, &most, parse](const std::string& text) {
    const std::vector<std::string> ends = split(text, ':');
    if (ends.size() > 2 || (ends.front().empty() && ends.back().empty())) {
      throw Error(ErrorCode::invalid_argument, "'" + text + "' is not MIN:MAX");
    }
    if (!ends.front().empty()) least = static_cast<Number>(parse(ends.front()));
    if (!ends.back().empty()) most = static_cast<Number>(parse(ends.back()));
  };
}

Rect parse_rect(const std::string& text) {
  const std::vector<std::string> parts = split(text, ',');
  if (parts.size() != 4) throw Error(ErrorCode::invalid_argument, "'" + text + "' is not X,Y,W,H");
  return {parse_int(parts[0]), parse_int(parts[1]), parse_int(parts[2]), parse_int(parts[3])};
}

void declare_data_flags(Arguments& arguments, ReaderOptions& options) {
  arguments.group("What to accept");
  arguments.choice("--check", options.check, {Check::none, Check::verify, Check::strip},
                   "The modulo 43 character: data (default), required and kept, required and removed");
  arguments.flag("--full-ascii", options.full_ascii, "Expand shift pairs");
  arguments.choice("--format", options.format,
                   {Format::none, Format::code32, Format::pzn, Format::vin, Format::hibc, Format::logmars},
                   "Accept only this industry format, and interpret it");
  arguments.option("--length", "MIN:MAX", range_parser(options.min_length, options.max_length, parse_int),
                   "Accept only text of this length; also N, MIN: or :MAX");
  arguments.option("--charset", "CHARS", options.charset, "Accept only text made of these characters");
  arguments.choice(
      "--data-check", options.data_check,
      {DataCheck::none, DataCheck::mod11_2, DataCheck::mod37_2, DataCheck::mod97_10, DataCheck::mod661_26,
       DataCheck::mod1271_36, DataCheck::mod11_10, DataCheck::mod27_26, DataCheck::mod37_36},
      "Accept only text that ends in this ISO/IEC 7064 check");
  arguments.flag("--control-functions", options.control_functions,
                 "Treat two characters from $%+-./ as a control function");
}

}  // namespace

void declare_reader_flags(Arguments& arguments, ReaderOptions& options) {
  declare_data_flags(arguments, options);
  arguments.option("--ratio", "MIN:MAX", range_parser(options.min_ratio, options.max_ratio, parse_double),
                   "Accept only these wide to narrow ratios (default 1.5:4)");
  arguments.option("--max-gap", "X", options.max_gap,
                   "The widest gap between characters, in narrow elements (default 5.3)");
  arguments.group("Where and how");
  arguments.option(
      "--roi", "X,Y,W,H", [&options](const std::string& text) { options.roi = parse_rect(text); },
      "Search only this part of the frame");
  arguments.choice("--channel", options.channel, {Channel::luma, Channel::red, Channel::green, Channel::blue},
                   "What is read of a colour picture (default luma)");
  arguments.option("--threads", "N", options.threads, "Threads to use (default 0: one for each core)");
}

}  // namespace scan39::program
