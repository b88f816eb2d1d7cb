#include "scan39/grade.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "cli/commands.hpp"
#include "cli/drawings.hpp"
#include "cli/pictures.hpp"
#include "common/output.hpp"
#include "common/reader_flags.hpp"
#include "scan39/error.hpp"
#include "scan39/names.hpp"

namespace scan39::program {
namespace {

Calibration parse_calibration(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& patch : split(text, ',')) {
    const std::vector<std::string> parts = split(patch, ':');
    if (parts.size() != 2) throw Error(ErrorCode::invalid_argument, "'" + patch + "' is not LEVEL:PERCENT");
    for (const std::string& part : parts) numbers.push_back(parse_double(part));
  }
  if (numbers.size() == 2) return {0, 0, numbers[0], numbers[1]};
  if (numbers.size() != 4)
    throw Error(ErrorCode::invalid_argument, "give one patch, or a dark and a light one");
  return {numbers[0], numbers[1], numbers[2], numbers[3]};
}

Json to_json(const std::vector<Measurement>& measurements) {
  Json json = Json::object();
  for (const auto& [parameter, value, grade] : measurements)
    json.add(to_string(parameter), Json::object().add("value", value).add("grade", grade));
  return json;
}

Json json_of(const Grading& grading) {
  Json json = Json::object();
  add_symbol(json, grading.symbol);
  json.add("grade", grading.grade).add("estimate", grading.estimate);
  if (!grading.formal_grade.empty()) json.add("formal_grade", grading.formal_grade);
  if (grading.limiting) json.add("limiting", to_string(*grading.limiting));
  json.add("explanation", grading.explanation)
      .add("notes", Json::array({grading.notes.begin(), grading.notes.end()}));
  json.add("measurements", to_json(grading.measurements))
      .add("narrow", grading.narrow)
      .add("aperture", grading.aperture);
  if (grading.bar_growth) json.add("bar_growth", *grading.bar_growth);
  std::vector<Json> scans;
  scans.reserve(grading.scans.size());
  for (const ScanProfile& scan : grading.scans)
    scans.push_back(Json::object().add("grade", scan.grade).add("measurements", to_json(scan.measurements)));
  return json.add("scans", Json::array(scans));
}

std::string line_of(const Grading& grading) {
  const auto number = [](double value, int decimals) { return Json(value, decimals).text(); };
  std::string line = grading.symbol.text + " | grade " +
                     (grading.formal_grade.empty() ? number(grading.grade, 1) : grading.formal_grade) +
                     (grading.estimate ? " (estimate)" : "") + " | " + grading.explanation + " | ";
  for (const auto& [parameter, value, grade] : grading.measurements)
    line.append(to_string(parameter)).append(" ").append(number(value, 2) + " (" + number(grade, 1) + "), ");
  if (grading.bar_growth) line += "bar_growth " + number(*grading.bar_growth, 2) + ", ";
  return line + "narrow " + number(grading.narrow, 2) + " px, aperture " + number(grading.aperture, 2) +
         " px";
}

class Grade : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional("IMAGE", paths_, "Pictures of labels, taken square on and evenly lit");
    arguments.required();
    arguments.flag("--json", json_, "Print a line of JSON for each file, with every scan's figures");
    arguments.option("--plot", "FILE", plot_,
                     "Draw the worst scan as .png or .svg; further symbols go to FILE-2.png and on");
    arguments.group("Measuring");
    arguments.option(
        "--calibration", "[LEVEL:PERCENT,]LEVEL:PERCENT",
        [this](const std::string& text) { options_.calibration = parse_calibration(text); },
        "Grey level and reflectance of a dark and a light patch (default: 255 is 100%)");
    arguments.option("--dpi", "N", options_.dpi, "The scale: pixels per inch of the label");
    arguments.option("--aperture", "MM", options_.aperture,
                     "Its diameter; needs --dpi (default: from the narrow element)");
    arguments.option("--wavelength", "NM", options_.wavelength,
                     "Of the light, for a grade such as 1.5/10/660");
    declare_reader_flags(arguments, reader_options_);
    arguments.footer(
        "Without --calibration and --dpi a grade is an estimate.\nExit status: 0 graded, whatever the grade, "
        "1 nothing found, 2 error.");
  }

  Status run() override {
    warn_about(reader_options_);
    validate(options_);
    validate(reader_options_);
    if (!plot_.empty()) plot_type_ = drawing_type_of(plot_);
    const auto examine = [&](const FrameView& frame) {
      std::vector<Finding> findings;
      for (const Grading& grading : grade(frame, options_, reader_options_)) {
        findings.push_back({line_of(grading), json_of(grading)});
        if (!plot_.empty()) findings.back().json.add("plot", save_plot(grading));
        report_new_notes(grading);
      }
      return findings;
    };
    return examine_pictures(paths_, json_, {reader_options_.channel, examine});
  }

 private:
  std::string save_plot(const Grading& grading) {
    std::string path = ++plots_ == 1 ? plot_ : numbered(plot_, plots_, plots_);
    std::error_code missing;
    if (std::ranges::any_of(paths_, [&](const std::string& input) {
          return std::filesystem::equivalent(input, path, missing);
        }))
      throw Error(ErrorCode::invalid_argument, "the plot would overwrite the picture " + path);
    save(path, plot_type_ == DrawingType::svg ? plot_svg(grading) : as_text(plot_png(grading)));
    return path;
  }

  void report_new_notes(const Grading& grading) {
    for (const std::string& note : grading.notes) {
      if (!json_ && reported_.insert(note).second) report(note);
    }
  }

  std::vector<std::string> paths_;
  bool json_ = false;
  std::string plot_;
  DrawingType plot_type_ = DrawingType::png;
  std::size_t plots_ = 0;
  std::set<std::string> reported_;
  GradeOptions options_;
  ReaderOptions reader_options_;
};

}  // namespace

NamedCommand grade_command() {
  return {"grade", "Grade the print quality of the symbols in pictures", std::make_shared<Grade>()};
}

}  // namespace scan39::program
