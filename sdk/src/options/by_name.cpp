// The options where their names and types are known only at run time.
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <type_traits>

#include "scan39/names.hpp"
#include "scan39/option_list.hpp"
#include "symbology/refusal.hpp"

namespace scan39 {
namespace {

using detail::in_quotes;
using detail::marked;
using detail::number_text;
using detail::refuse_argument;
using std::chrono::milliseconds;

std::optional<Rect> rect_in(std::string_view text) {
  Rect rect;
  const char* next = text.data();
  const char* const end = next + text.size();
  for (int* number : {&rect.x, &rect.y, &rect.width, &rect.height}) {
    const auto [after, fault] = std::from_chars(next, end, *number);
    const bool last = number == &rect.height;
    if (fault != std::errc() || (after == end) != last || (!last && *after != ',')) return {};
    if (!last) next = after + 1;
  }
  return rect;
}

/// To six decimals, so that 5.3F is shown as 5.3.
double as_written(float value) {
  constexpr double kScale = 1e6;
  return std::round(value * kScale) / kScale;
}

template <class Member>
OptionDescription describe(const Option& option, const Member& preset) {
  if constexpr (std::is_same_v<Member, bool>) {
    return {option, "bool", {}, preset};
  } else if constexpr (std::is_same_v<Member, int>) {
    return {option, "int", {}, static_cast<double>(preset)};
  } else if constexpr (std::is_same_v<Member, milliseconds>) {
    return {option, "int", {}, static_cast<double>(preset.count())};
  } else if constexpr (std::is_same_v<Member, float>) {
    return {option, "float", {}, as_written(preset)};
  } else if constexpr (std::is_same_v<Member, std::string>) {
    return {option, "text", {}, preset};
  } else if constexpr (std::is_enum_v<Member>) {
    return {option, "choice", choices(preset), std::string(to_string(preset))};
  } else {
    return {option, "rect", {}, preset};
  }
}

[[noreturn]] void refuse_type(const Option& option, const OptionValue& value, const char* expected) {
  const auto* text = std::get_if<std::string>(&value);
  refuse_argument(marked(option.name) + (text != nullptr ? " is " + in_quotes(*text) + ", and" : "") +
                  " must be " + expected);
}

template <class Wanted>
const Wanted& as(const Option& option, const OptionValue& value, const char* expected) {
  const auto* held = std::get_if<Wanted>(&value);
  if (held == nullptr) refuse_type(option, value, expected);
  return *held;
}

/// The switch that `value` spells, or else `value`.
OptionValue with_switch_parsed(const OptionValue& value) {
  if (!std::holds_alternative<std::string>(value)) return value;
  std::string word = std::get<std::string>(value);
  for (char& letter : word)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  if (word == "true" || word == "on" || word == "yes" || word == "1") return true;
  if (word == "false" || word == "off" || word == "no" || word == "0") return false;
  return value;
}

/// The same for a number, in any locale.
OptionValue with_number_parsed(const OptionValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr || text->empty()) return value;
  const char* const end = text->data() + text->size();
#ifdef __cpp_lib_to_chars
  double number = 0;
  const auto [after, fault] = std::from_chars(text->data(), end, number);
  if (fault != std::errc()) return value;
#else  // As in WebAssembly, which has no locales.
  char* after = nullptr;
  const double number = std::strtod(text->c_str(), &after);
#endif
  return after == end ? OptionValue(number) : value;
}

std::optional<Rect> as_rect(const Option& option, const OptionValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr) return as<std::optional<Rect>>(option, value, "a rectangle");
  if (text->empty()) return {};
  const std::optional<Rect> rect = rect_in(*text);
  if (!rect) refuse_type(option, value, "X,Y,W,H");
  return rect;
}

/// A number that `Number` can hold.
template <class Number>
Number as_number(const Option& option, const OptionValue& value) {
  const double number = as<double>(option, with_number_parsed(value), "a number");
  const std::string given = marked(option.name) + " is " + number_text(number);
  if (!(std::abs(number) <= std::numeric_limits<Number>::max())) refuse_argument(given + ", out of range");
  if (std::is_integral_v<Number> && number != std::trunc(number))
    refuse_argument(given + ", and must be a whole number");
  return static_cast<Number>(number);
}

void parse(std::string_view name, Check& member) { member = parse_check(name); }
void parse(std::string_view name, Format& member) { member = parse_format(name); }
void parse(std::string_view name, DataCheck& member) { member = parse_data_check(name); }
void parse(std::string_view name, Channel& member) { member = parse_channel(name); }
void parse(std::string_view name, Pick& member) { member = parse_pick(name); }

template <class Member>
void assign(const Option& option, Member& member, const OptionValue& value) {
  if constexpr (std::is_same_v<Member, bool>) {
    member = as<bool>(option, with_switch_parsed(value), "true or false");
  } else if constexpr (std::is_arithmetic_v<Member>) {
    member = as_number<Member>(option, value);
  } else if constexpr (std::is_same_v<Member, milliseconds>) {
    member = milliseconds(as_number<int>(option, value));
  } else if constexpr (std::is_same_v<Member, std::string>) {
    member = as<std::string>(option, value, "text");
  } else if constexpr (std::is_enum_v<Member>) {
    parse(as<std::string>(option, value, "the name of one of its choices"), member);
  } else {
    member = as_rect(option, value);
  }
}

/// A visitor that gives `value` to the option called `name`.
auto assigner(std::string_view name, const OptionValue& value, bool& found) {
  return [name, &value, &found](const Option& option, auto& member) {
    if (name != option.name) return;
    assign(option, member, value);
    found = true;
  };
}

}  // namespace

std::vector<OptionDescription> describe_options() {
  std::vector<OptionDescription> descriptions;
  bool stream = false;
  const auto add = [&](const Option& option, const auto& preset) {
    descriptions.push_back(describe(option, preset));
    descriptions.back().stream = stream;
  };
  const StreamOptions presets;
  for_each_reader_option(add, presets.reader);
  stream = true;
  for_each_stream_option(add, presets);
  return descriptions;
}

void set_option(ReaderOptions& options, std::string_view name, const OptionValue& value) {
  bool found = false;
  for_each_reader_option(assigner(name, value, found), options);
  if (!found) refuse_argument("unknown option " + in_quotes(name));
}

void set_option(StreamOptions& options, std::string_view name, const OptionValue& value) {
  bool found = false;
  for_each_stream_option(assigner(name, value, found), options);
  if (!found) set_option(options.reader, name, value);
}

Rect parse_rect(std::string_view text) {
  const std::optional<Rect> rect = rect_in(text);
  if (!rect) refuse_argument(in_quotes(text) + " is not X,Y,W,H");
  return *rect;
}

}  // namespace scan39
