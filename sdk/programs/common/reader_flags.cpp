#include "common/reader_flags.hpp"

#include <sstream>
#include <type_traits>

#include "scan39/error.hpp"
#include "scan39/names.hpp"
#include "scan39/option_list.hpp"

namespace scan39::program {
namespace {

using std::chrono::milliseconds;

std::string flag_name(std::string_view name) { return "--" + key_of(name); }

template <class Value>
std::string help_with_default(const Option& option, const Value& preset) {
  std::ostringstream help;
  help << option.help << " (default " << preset << (*option.unit == '\0' ? "" : " ") << option.unit << ")";
  return help.str();
}

/// Makes a flag of each option that it is shown. The options min_NAME and max_NAME share --NAME MIN:MAX.
class Flags {
 public:
  explicit Flags(Arguments& arguments) : arguments_(&arguments) {}

  template <class Member>
  void declare(const Option& option, Member& member) {
    if (*option.group == '\0') return;
    arguments_->group(option.group);
    const std::string name = flag_name(option.name);
    if constexpr (std::is_same_v<Member, bool>) {
      arguments_->flag(name, member, option.help);
    } else if constexpr (std::is_arithmetic_v<Member>) {
      declare_number(option, member);
    } else if constexpr (std::is_same_v<Member, milliseconds>) {
      arguments_->time(name, member, option.help);
    } else if constexpr (std::is_same_v<Member, std::string>) {
      arguments_->option(name, name == "--pattern" ? "REGEX" : "CHARS", member, option.help);
    } else if constexpr (std::is_enum_v<Member>) {
      std::vector<Member> values(choices(member).size());
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<Member>(i);
      arguments_->choice(name, member, values, help_with_default(option, to_string(member)));
    } else {
      const auto take = [&member](const std::string& text) { member = parse_rect(text); };
      arguments_->option(name, "X,Y,W,H", take, option.help);
    }
  }

 private:
  using Parse = std::function<void(const std::string&)>;

  template <class Number>
  void declare_number(const Option& option, Number& member) {
    const std::string name = option.name;
    const std::string help = help_with_default(option, member);
    const Parse take = [&member](const std::string& text) {
      member = std::is_integral_v<Number> ? parse_int(text) : static_cast<Number>(parse_double(text));
    };
    if (name.starts_with("min_")) {
      take_least_ = take;
      least_help_ = help;
    } else if (take_least_) {
      arguments_->option(
          flag_name(name.substr(name.find('_') + 1)), "MIN:MAX",
          range_parser(std::exchange(take_least_, {}), take),
          "MIN: " + least_help_ + "\nMAX: " + help + "\nLeave either out, or give one for both");
    } else {
      arguments_->option(flag_name(name), std::is_integral_v<Number> ? "N" : "X", member, help);
    }
  }

  static Parse range_parser(Parse take_least, Parse take_most) {
    return [take_least = std::move(take_least), take_most = std::move(take_most)](const std::string& text) {
      const std::vector<std::string> ends = split(text, ':');
      if (ends.size() > 2 || (ends.front().empty() && ends.back().empty())) {
        throw Error(ErrorCode::invalid_argument, "'" + text + "' is not MIN:MAX");
      }
      if (!ends.front().empty()) take_least(ends.front());
      if (!ends.back().empty()) take_most(ends.back());
    };
  }

  Arguments* arguments_;
  /// Of a min_ option that waits for its max_, which the list has next.
  Parse take_least_;
  std::string least_help_;
};

}  // namespace

void declare_reader_flags(Arguments& arguments, ReaderOptions& options) {
  Flags flags(arguments);
  for_each_reader_option([&](const Option& option, auto& member) { flags.declare(option, member); }, options);
}

void declare_decoder_flags(Arguments& arguments, StreamOptions& options, Cycles cycles) {
  declare_reader_flags(arguments, options.reader);
  Flags flags(arguments);
  const auto declare = [&](const Option& option, auto& member) {
    if (cycles == Cycles::with || std::string_view(option.group) != "Read cycles")
      flags.declare(option, member);
  };
  for_each_stream_option(declare, options);
}

}  // namespace scan39::program
