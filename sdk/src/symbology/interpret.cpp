#include "symbology/interpret.hpp"

#include <algorithm>
#include <utility>

#include "symbology/data_check.hpp"
#include "symbology/formats.hpp"
#include "symbology/full_ascii.hpp"
#include "symbology/modulo43.hpp"
#include "symbology/pattern.hpp"

namespace scan39::detail {
namespace {

/// A control function's number is its two characters, read as digits of this alphabet.
constexpr std::string_view kControlDigits = "$%+-./";

Check check_in_force(const ReaderOptions& options) {
  return options.format == Format::hibc ? Check::strip : options.check;
}

std::string identifier(const ReaderOptions& options) {
  const Check check = check_in_force(options);
  const int modifier =
      (check != Check::none ? 1 : 0) + (check == Check::strip ? 2 : 0) + (options.full_ascii ? 4 : 0);
  return {']', 'A', static_cast<char>('0' + modifier)};
}

std::optional<int> control_function(std::string_view data) {
  if (data.size() != 2 || data.find_first_not_of(kControlDigits) != std::string_view::npos) return {};
  return static_cast<int>(kControlDigits.find(data[0]) * kControlDigits.size() +
                          kControlDigits.find(data[1]));
}

std::nullopt_t refuse(std::string_view text, std::string_view rule, Refusal* refusal) {
  if (refusal != nullptr) *refusal = {std::string(text), rule};
  return std::nullopt;
}

/// The first option that refuses a finished text, or empty.
std::string_view rule_against(std::string_view text, const ReaderOptions& options) {
  if (std::cmp_less(text.size(), options.min_length)) return "min_length";
  // Only a joined message can be longer than a symbol, and the default does not limit it.
  if (options.max_length < limits::kMaxSymbolLength && std::cmp_greater(text.size(), options.max_length))
    return "max_length";
  if (!options.charset.empty() && text.find_first_not_of(options.charset) != std::string_view::npos)
    return "charset";
  if (!options.pattern.empty() && !Pattern(options.pattern).matches(text)) return "pattern";
  if (options.validator && !options.validator(text)) return "validator";
  return {};
}

std::optional<Symbol> apply_text_rules(Symbol symbol, const ReaderOptions& options, Refusal* refusal) {
  const std::string_view rule = rule_against(symbol.text, options);
  if (!rule.empty()) return refuse(symbol.text, rule, refusal);
  return symbol;
}

std::optional<Symbol> apply_symbol_rules(std::string_view raw, const ReaderOptions& options,
                                         Refusal* refusal) {
  const auto data = checked_data(raw, options);
  if (!data) return refuse(raw, options.format == Format::hibc ? "format" : "check", refusal);
  Symbol symbol{.raw = std::string(raw)};
  if (options.control_functions) symbol.control_function = control_function(*data);
  if (symbol.control_function) return symbol;
  auto text = options.full_ascii ? expand_full_ascii(*data) : std::string(*data);
  if (!text) return refuse(raw, "full_ascii", refusal);
  symbol.text = std::move(*text);
  if (options.check == Check::verify) symbol.text += raw.back();
  symbol.symbology_id = identifier(options);
  return symbol;
}

}  // namespace

std::optional<std::string_view> checked_data(std::string_view raw, const ReaderOptions& options) {
  if (raw.empty() || first_outside_alphabet(raw)) return {};
  if (check_in_force(options) == Check::none) return raw;
  const std::string_view data = raw.substr(0, raw.size() - 1);
  if (data.empty() || modulo43(data) != raw.back()) return {};
  return data;
}

std::optional<Symbol> interpret_segment(std::string_view raw, const ReaderOptions& options,
                                        Refusal* refusal) {
  auto symbol = apply_symbol_rules(raw, options, refusal);
  if (symbol && is_continued(raw)) symbol->text.erase(0, 1);
  return symbol;
}

std::optional<Symbol> interpret_message(std::span<const Symbol> segments, const ReaderOptions& options,
                                        Refusal* refusal) {
  const Symbol& last = segments.back();
  Symbol message{.symbology_id = last.symbology_id,
                 .confidence = last.confidence,
                 .corners = last.corners,
                 .element_size = last.element_size};
  std::string data;  // The text without the modulo 43 characters that Check::verify keeps.
  for (const Symbol& segment : segments) {
    message.text += segment.text;
    message.raw += segment.raw;
    message.confidence = std::min(message.confidence, segment.confidence);
    data.append(segment.text, 0, segment.text.size() - (options.check == Check::verify ? 1 : 0));
  }
  if (!has_data_check(data, options.data_check)) return refuse(message.text, "data_check", refusal);
  if (options.format != Format::none) {
    auto formatted = read_format(data, options.format);
    if (!formatted) return refuse(message.text, "format", refusal);
    if (options.check != Check::verify) message.text = std::move(formatted->text);
    message.fields = std::move(formatted->fields);
  }
  return apply_text_rules(std::move(message), options, refusal);
}

std::optional<Symbol> interpret(std::string_view raw, const ReaderOptions& options, Refusal* refusal) {
  if (is_other_raw(raw) && raw.size() > kIdentifierLength) {
    const std::string text(raw.substr(kIdentifierLength));
    return apply_text_rules({text, text, std::string(raw.substr(0, kIdentifierLength))}, options, refusal);
  }
  auto symbol = apply_symbol_rules(raw, options, refusal);
  if (!symbol || symbol->control_function) return symbol;
  return interpret_message({&*symbol, 1}, options, refusal);
}

}  // namespace scan39::detail
