#include <algorithm>
#include <cmath>
#include <optional>

#include "cli/commands.hpp"
#include "cli/drawings.hpp"
#include "common/json.hpp"
#include "common/output.hpp"
#include "scan39/error.hpp"
#include "scan39/names.hpp"
#include "scan39/writer.hpp"

namespace scan39::program {
namespace {

constexpr double kMmPerInch = 25.4;
/// Relative. A smaller change by rounding to whole dots is not worth a remark.
constexpr double kNotableChange = 0.02;

double ratio_of(const Artwork& artwork) { return static_cast<double>(artwork.wide) / artwork.narrow; }

Json describe(const std::string& path, const Artwork& artwork) {
  Json json = Json::object()
                  .add("file", path)
                  .add("raw", artwork.raw)
                  .add("narrow", artwork.narrow)
                  .add("wide", artwork.wide);
  json.add("height", artwork.height).add("quiet_zone", artwork.quiet_zone).add("width", artwork.width);
  return artwork.dpi > 0 ? json.add("dpi", artwork.dpi) : json;
}

void report_rounding(const Artwork& artwork, const WriterOptions& options) {
  const auto remark = [](const std::string& what, double asked, double made) {
    if (asked > 0 && std::abs(made - asked) > kNotableChange * asked)
      report("whole dots make " + what + " " + Json(made).text() + " in place of " + Json(asked).text());
  };
  remark("--narrow", options.narrow,
         options.unit == Unit::mm ? artwork.narrow * kMmPerInch / artwork.dpi : artwork.narrow);
  remark("--ratio", options.ratio, ratio_of(artwork));
}

class Make : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional("TEXT", words_, "What to encode; put -- before a text that starts with a hyphen");
    arguments.required();
    arguments.option("-o,--output", "FILE", output_, "A .png or .svg file; - is standard output");
    arguments.required();
    arguments.option(
        "--type", "png|svg", [this](const std::string& name) { type_ = parse_drawing_type(name); },
        "Whatever the file's name; png on standard output");
    arguments.flag("--json", json_, "Print a line of JSON with the sizes in dots for each file");
    declare_data(arguments);
    declare_sizes(arguments);
    arguments.footer("Prints the name of each file. Exit status: 0 written, 2 error.");
  }

  Status run() override {
    const std::string text = take_text();
    options_.human_readable = !no_human_readable_;
    const bool to_output = output_ == "-";
    if (!type_) type_ = to_output ? DrawingType::png : drawing_type_of(output_);
    if (to_output && (json_ || segment_length_ != 0))
      throw Error(ErrorCode::invalid_argument, "--json and --segment-length need a file name for --output");
    const std::vector<Artwork> artworks = segment_length_ != 0
                                              ? make_segments(text, segment_length_, options_)
                                              : std::vector{make(text, options_)};
    report_rounding(artworks.front(), options_);
    for (std::size_t i = 0; i < artworks.size(); ++i) {
      const std::string bytes =
          type_ == DrawingType::svg ? to_svg(artworks[i]) : as_text(to_png(artworks[i]));
      if (to_output) {
        write_output(bytes);
        continue;
      }
      const std::string path = segment_length_ != 0 ? numbered(output_, i + 1, artworks.size()) : output_;
      save(path, bytes);
      print_line(json_ ? describe(path, artworks[i]).text() : path);
    }
    return Status::found;
  }

 private:
  void declare_data(Arguments& arguments) {
    arguments.group("Data");
    arguments.flag("--check", options_.check, "Add the modulo 43 character");
    arguments.flag("--full-ascii", options_.full_ascii, "Encode all of ASCII with shift pairs");
    arguments.option(
        "--format", "code32|pzn|vin|hibc|logmars|lto|aiag",
        [this](const std::string& name) { options_.format = parse_format(name); },
        "Take TEXT as read prints it for this format");
    arguments.option(
        "--data-check", "SYSTEM",
        [this](const std::string& name) { options_.data_check = parse_data_check(name); },
        "Add a check: luhn, or one of ISO 7064 such as mod11_10 or mod37_36");
    arguments.option("--segment-length", "N", segment_length_,
                     "Split for message append into symbols of at most N characters: FILE-1.png and on");
  }

  void declare_sizes(Arguments& arguments) {
    arguments.group("Size");
    arguments.choice("--unit", options_.unit, {Unit::mm, Unit::px}, "Of every LENGTH (default: mm)");
    arguments.option("-x,--narrow", "LENGTH", options_.narrow,
                     "X, the narrow element (default: 0.254 mm or 3 px)");
    arguments.option("--ratio", "N", options_.ratio, "Wide to narrow, from 2 to 3 (default: 3)");
    arguments.option("--gap", "LENGTH", options_.gap, "Between characters (default: X)");
    arguments.option("--height", "LENGTH", options_.height,
                     "Of the bars (default: 15% of the width, at least 5 mm)");
    arguments.option("--quiet-zone", "LENGTH", options_.quiet_zone,
                     "On each side (default, and least: 10 X)");
    arguments.option("--bar-reduction", "LENGTH", options_.bar_reduction,
                     "Taken from every bar, against ink spread");
    arguments.option("--dpi", "N", options_.dpi,
                     "The printer's dots per inch; every length becomes whole dots");
    arguments.flag("--no-human-readable", no_human_readable_, "Leave out the line under the bars");
  }

  /// --check may carry the value that it has for read, so that one set of options serves both.
  std::string take_text() {
    const auto value = std::ranges::find_if(words_, [](const std::string& word) {
      return word == "none" || word == "verify" || word == "strip";
    });
    if (options_.check && words_.size() == 2 && value != words_.end()) {
      options_.check = parse_check(*value) != Check::none;
      words_.erase(value);
    }
    if (words_.size() != 1)
      throw Error(ErrorCode::invalid_argument, "give one TEXT, in quotes if it holds spaces");
    return words_.front();
  }

  std::vector<std::string> words_;
  std::string output_;
  std::optional<DrawingType> type_;
  bool json_ = false;
  bool no_human_readable_ = false;
  int segment_length_ = 0;
  WriterOptions options_;
};

}  // namespace

NamedCommand make_command() { return {"make", "Write a label as PNG or SVG", std::make_shared<Make>()}; }

}  // namespace scan39::program
