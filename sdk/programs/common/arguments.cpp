#include "common/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <iterator>
#include <opencv2/core/utils/logger.hpp>
#include <span>
#include <sstream>

#include "common/output.hpp"
#include "scan39/capture.hpp"
#include "scan39/error.hpp"
#include "scan39/system.hpp"

namespace scan39::program {
namespace {

template <typename Number>
Number parse_number(std::string_view text, const std::string& kind) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const std::string quoted = "'" + std::string(text) + "'";
  if (error == std::errc::result_out_of_range)
    throw Error(ErrorCode::invalid_argument, quoted + " is out of range");
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    throw Error(ErrorCode::invalid_argument, quoted + " is not " + kind);
  }
  return value;
}

/// Of the one command that a process runs.
OptionTable& option_table() {
  static OptionTable table;
  return table;
}

std::string long_key(const std::string& names) { return split(names, ',').back().substr(2); }

std::function<bool()> is_given(const CLI::Option* option) {
  return [option] { return option->count() > 0; };
}

/// CLI11 splits a word in brackets into a list, but a file may have such a name. A NUL, which no word of a
/// command line holds, hides the last bracket until unguard() takes it off.
std::string guard(const std::string& word) { return word.starts_with('[') ? word + '\0' : word; }

std::string unguard(const std::string& word) { return word.substr(0, word.find('\0')); }

/// False once --help or --version has been answered.
bool parse(CLI::App& app, const std::string& program, std::span<const char* const> words) {
  app.set_version_flag("--version", program + " " + std::string(version()) + " (" + vector_target() + ")",
                       "Print the version and the instruction set in use");
  app.set_help_flag("-h,--help", "Print this help");
  std::vector<std::string> last_first;
  std::transform(words.rbegin(), words.rend(), std::back_inserter(last_first), guard);
  try {
    app.parse(last_first);
    return true;
  } catch (const CLI::Success& request) {
    std::ostringstream answer;
    app.exit(request, answer, answer);
    write_output(answer.str());
    return false;
  }
}

/// Each command is parsed as a program of its own, since CLI11 ends a subcommand at "--".
int run_command(const std::string& program, const NamedCommand& named, std::span<const char* const> words) {
  CLI::App app(named.description, named.name.empty() ? program : program + " " + named.name);
  Arguments arguments(app);
  named.command->declare(arguments);
  if (!parse(app, program, words)) return 0;
  arguments.apply_config();
  return static_cast<int>(named.command->run());
}

/// OpenCV warns about every backend that it tries, and lets FFmpeg talk whenever it writes a video.
void quieten_opencv(std::span<const char* const> words) {
  if (std::ranges::count(words, std::string_view("--verbose")) > 0) return;
  static char quiet[] = "OPENCV_FFMPEG_LOGLEVEL=-8";  // FFmpeg's number for "quiet".
  if (std::getenv("OPENCV_FFMPEG_LOGLEVEL") == nullptr) putenv(quiet);
  if (std::getenv("OPENCV_LOG_LEVEL") == nullptr)
    cv::utils::logging::setLogLevel(cv::utils::logging::LOG_LEVEL_SILENT);
}

int dispatch(const std::string& program, const std::string& description,
             const std::vector<NamedCommand>& commands, std::span<const char* const> words) {
  CLI::App app(description, program);
  std::string names;
  for (const NamedCommand& named : commands) {
    if (named.name.empty()) return run_command(program, named, words);
    if (!words.empty() && named.name == words.front()) return run_command(program, named, words.subspan(1));
    app.add_subcommand(named.name, named.description);
    names += (names.empty() ? "" : ", ") + named.name;
  }
  app.allow_extras()->footer("'" + program + " SUBCOMMAND --help' lists a command's options.");
  if (!parse(app, program, words)) return 0;
  throw CLI::ValidationError("the first argument must be one of " + names);
}

}  // namespace

int parse_int(std::string_view text) { return parse_number<int>(text, "a whole number"); }

double parse_double(std::string_view text) { return parse_number<double>(text, "a number"); }

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char letter : text) {
    if (letter == separator) {
      parts.emplace_back();
    } else {
      parts.back() += letter;
    }
  }
  return parts;
}

std::string explain(const std::exception& error) {
  const auto* about_options = dynamic_cast<const OptionError*>(&error);
  if (about_options == nullptr) return error.what();
  return about_options->spelt([](std::string_view option) { return option_table().spell(option); });
}

void warn_about(const ReaderOptions& options) {
  if (const std::optional<OptionError> warning = warning_about(options))
    report("warning: " + explain(*warning));
}

void Arguments::flag(const std::string& names, bool& target, const std::string& help) {
  CLI::Option* option = app_->add_flag(names, target, help)->group(group_);
  const auto take = [&target](const std::string& text) { target = text == "true"; };
  option_table().add(long_key(names), {OptionTable::Kind::flag, take, is_given(option)});
}

void Arguments::add_option(const std::string& names, const std::string& shape, OptionTable::Kind kind,
                           std::function<void(const std::string&)> parse, const std::string& help) {
  const auto take = [name = split(names, ',').back(), parse](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) parse(unguard(value));
    } catch (const std::exception& error) {
      throw CLI::ValidationError(name, error.what());
    }
    return true;
  };
  CLI::Option* option = app_->add_option(names, take, help)->type_name(shape)->take_all()->group(group_);
  if (kind != OptionTable::Kind::repeated) option->take_last();
  option_table().add(long_key(names), {kind, std::move(parse), is_given(option)});
}

void Arguments::option(const std::string& names, const std::string& shape,
                       std::function<void(const std::string&)> parse, const std::string& help) {
  add_option(names, shape, OptionTable::Kind::value, std::move(parse), help);
}

void Arguments::text(const std::string& names, const std::string& shape,
                     std::function<void(const std::string&)> parse, const std::string& help) {
  add_option(names, shape, OptionTable::Kind::text, std::move(parse), help);
}

void Arguments::repeated(const std::string& names, const std::string& shape,
                         std::function<void(const std::string&)> parse, const std::string& help) {
  add_option(names, shape, OptionTable::Kind::repeated, std::move(parse), help);
}

void Arguments::time(const std::string& names, std::chrono::milliseconds& target, const std::string& help) {
  const auto take = [&target](const std::string& text) {
    target = std::chrono::milliseconds(parse_int(text));
  };
  option(names, "MS", take, help + " (default " + std::to_string(target.count()) + " ms)");
}

void Arguments::option(const std::string& names, const std::string& shape, int& target,
                       const std::string& help) {
  const auto take = [&target](const std::string& text) { target = parse_int(text); };
  option(names, shape, take, help);
}

void Arguments::option(const std::string& names, const std::string& shape, float& target,
                       const std::string& help) {
  const auto take = [&target](const std::string& text) { target = parse_number<float>(text, "a number"); };
  option(names, shape, take, help);
}

void Arguments::option(const std::string& names, const std::string& shape, double& target,
                       const std::string& help) {
  const auto take = [&target](const std::string& text) { target = parse_double(text); };
  option(names, shape, take, help);
}

void Arguments::option(const std::string& names, const std::string& shape, std::string& target,
                       const std::string& help) {
  const auto take = [&target](const std::string& text) { target = text; };
  this->text(names, shape, take, help);
}

void Arguments::one_of(const std::string& names, const std::vector<std::string>& words,
                       std::function<void(std::size_t)> choose, const std::string& help) {
  std::string shape;
  for (const std::string& word : words) shape += (shape.empty() ? "" : "|") + word;
  const auto take = [words, shape, choose = std::move(choose)](const std::string& text) {
    const auto found = std::ranges::find(words, text);
    if (found == words.end())
      throw Error(ErrorCode::invalid_argument, "'" + text + "' is not one of " + shape);
    choose(found - words.begin());
  };
  option(names, shape, take, help);
}

void Arguments::positional(const std::string& name, std::string& target, const std::string& help) {
  const auto take = [&target](const CLI::results_t& values) {
    target = unguard(values.back());
    return true;
  };
  app_->add_option(name, take, help);
}

void Arguments::positional(const std::string& name, std::vector<std::string>& target,
                           const std::string& help) {
  const auto take = [&target](const CLI::results_t& values) {
    std::ranges::transform(values, std::back_inserter(target), unguard);
    return true;
  };
  const CLI::Option* option = app_->add_option(name, take, help)->expected(1, -1)->allow_extra_args();
  const auto add = [&target](const std::string& text) { target.push_back(text); };
  option_table().add(CLI::detail::to_lower(name), {OptionTable::Kind::repeated, add, is_given(option)});
}

void Arguments::config() {
  const auto take = [this](const CLI::results_t& values) {
    config_ = unguard(values.back());
    return !config_.empty();
  };
  app_->add_option("--config", take,
                   "TOML whose keys are these options without the dashes in front; a flag overrides it")
      ->type_name("FILE")
      ->group(group_);
}

void Arguments::apply_config() {
  if (!config_.empty()) option_table().apply_config(config_);
}

void Arguments::required() { app_->get_options().back()->required(); }

void Arguments::footer(const std::string& text) { app_->footer(text); }

int run_program(const std::string& name, const std::string& description,
                const std::vector<NamedCommand>& commands, int argc, const char* const* argv) {
  prepare_output(name);
  try {
    const auto words = std::span(argv, argc).subspan(std::min(argc, 1));
    quieten_opencv(words);
    return dispatch(name, description, commands, words);
  } catch (const CLI::ParseError& error) {
    report(mask_password(error.what()) + " (see --help)");
  } catch (const std::exception& error) {
    report(explain(error));
  }
  return static_cast<int>(Status::error);
}

int run_program(const std::string& name, const std::string& description, std::shared_ptr<Command> command,
                int argc, const char* const* argv) {
  return run_program(name, description, {NamedCommand{"", description, std::move(command)}}, argc, argv);
}

}  // namespace scan39::program
