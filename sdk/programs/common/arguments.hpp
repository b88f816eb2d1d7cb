#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/option_table.hpp"
#include "scan39/options.hpp"

namespace CLI {
class App;
}

namespace scan39::program {

/// The exit status, as grep has it.
enum class Status { found = 0, nothing_found = 1, error = 2 };

/// Each throws Error unless all of `text` is such a number.
int parse_int(std::string_view text);
double parse_double(std::string_view text);

/// The parts of `text` between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);

/// What `error` says, with its options as the running command's user has spelt them.
std::string explain(const std::exception& error);

/// Reports warning_about(options), if there is one.
void warn_about(const ReaderOptions& options);

/// Declares the arguments of one command. It keeps CLI11, which is slow to compile, in one source file.
/// `names` is "--long" or "-s,--long", and `shape` is what the help shows for the value.
class Arguments {
 public:
  explicit Arguments(CLI::App& app) : app_(&app) {}

  /// The heading under which the help lists the options that follow.
  void group(std::string heading) { group_ = std::move(heading); }

  void flag(const std::string& names, bool& target, const std::string& help);

  /// An exception from `parse` is reported with the option's name.
  void option(const std::string& names, const std::string& shape,
              std::function<void(const std::string&)> parse, const std::string& help);
  void option(const std::string& names, const std::string& shape, int& target, const std::string& help);
  void option(const std::string& names, const std::string& shape, float& target, const std::string& help);
  void option(const std::string& names, const std::string& shape, double& target, const std::string& help);
  void option(const std::string& names, const std::string& shape, std::string& target,
              const std::string& help);

  /// The help tells the default.
  void time(const std::string& names, std::chrono::milliseconds& target, const std::string& help);
  /// As option(), for a value that a config file must have in quotes.
  void text(const std::string& names, const std::string& shape, std::function<void(const std::string&)> parse,
            const std::string& help);

  /// An option that may be given several times. `parse` gets each value in turn.
  void repeated(const std::string& names, const std::string& shape,
                std::function<void(const std::string&)> parse, const std::string& help);

  /// One of `values`, spelt as to_string() in scan39/names.hpp has them.
  template <typename Enum>
  void choice(const std::string& names, Enum& target, const std::vector<Enum>& values,
              const std::string& help) {
    std::vector<std::string> words;
    words.reserve(values.size());
    for (const Enum value : values) words.emplace_back(to_string(value));
    const auto choose = [&target, values](std::size_t index) { target = values[index]; };
    one_of(names, words, choose, help);
  }

  void positional(const std::string& name, std::string& target, const std::string& help);
  void positional(const std::string& name, std::vector<std::string>& target, const std::string& help);

  /// Adds --config. There, the positional argument has its name in lower case for a key.
  void config();
  /// Call it after parsing.
  void apply_config();

  /// Makes the argument that was declared last one that must be given.
  void required();

  /// Text for the end of the help.
  void footer(const std::string& text);

 private:
  void add_option(const std::string& names, const std::string& shape, OptionTable::Kind kind,
                  std::function<void(const std::string&)> parse, const std::string& help);
  void one_of(const std::string& names, const std::vector<std::string>& words,
              std::function<void(std::size_t)> choose, const std::string& help);

  CLI::App* app_;
  std::string group_ = "Options";
  std::string config_;
};

class Command {
 public:
  virtual ~Command() = default;
  virtual void declare(Arguments& arguments) = 0;
  /// An exception is reported, and ends the program with Status::error.
  virtual Status run() = 0;
};

struct NamedCommand {
  std::string name;
  std::string description;
  std::shared_ptr<Command> command;
};

/// All of a main(): parses the command line, answers --help and --version, and runs the command.
int run_program(const std::string& name, const std::string& description,
                const std::vector<NamedCommand>& commands, int argc, const char* const* argv);

/// The same for a program without subcommands.
int run_program(const std::string& name, const std::string& description, std::shared_ptr<Command> command,
                int argc, const char* const* argv);

}  // namespace scan39::program
