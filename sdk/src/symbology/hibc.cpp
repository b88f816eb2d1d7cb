// The Health Industry Bar Code for suppliers: a primary structure, a secondary one, or both around a slash.

#include "scan39/hibc.hpp"

#include <algorithm>
#include <array>

#include "symbology/formats.hpp"
#include "symbology/interpret.hpp"
#include "symbology/modulo43.hpp"
#include "symbology/refusal.hpp"

namespace scan39 {
namespace detail {
namespace {

using Fields = std::vector<Field>;

constexpr std::string_view kAlphanumerics = kAlphabet.substr(0, 36);
/// A lot or serial number may also hold a hyphen and a full stop.
constexpr std::string_view kLotCharacters = kAlphabet.substr(0, 38);
constexpr std::size_t kLabelerLength = 4;
/// Of a product, lot or serial number.
constexpr std::size_t kMaxNumberLength = 18;
/// The expiry date's layout after the flags 2 to 7. The flags 0 and 1 are the first digit of MMYY.
constexpr std::array<std::string_view, 6> kDateLayouts = {"MMDDYY", "YYMMDD",  "YYMMDDHH",
                                                          "YYJJJ",  "YYJJJHH", ""};

bool take_prefix(std::string_view& rest, std::string_view prefix) {
  if (!rest.starts_with(prefix)) return false;
  rest.remove_prefix(prefix.size());
  return true;
}

bool take_digits(std::string_view& rest, std::size_t count, const char* name, Fields& fields) {
  if (rest.size() < count || !only_digits(rest.substr(0, count))) return false;
  fields.push_back({name, std::string(rest.substr(0, count))});
  rest.remove_prefix(count);
  return true;
}

/// Up to the next slash, or the end.
std::string_view take_part(std::string_view& rest) {
  const std::string_view part = rest.substr(0, rest.find('/'));
  rest.remove_prefix(part.size());
  return part;
}

/// A lot or serial number, which may be left out.
bool take_number(std::string_view& rest, const char* name, Fields& fields) {
  const std::string_view number = take_part(rest);
  if (!number.empty()) fields.push_back({name, std::string(number)});
  return number.size() <= kMaxNumberLength &&
         number.find_first_not_of(kLotCharacters) == std::string_view::npos;
}

bool take_expiry(std::string_view& rest, std::string_view layout, Fields& fields) {
  if (layout.empty()) return true;
  if (!take_digits(rest, layout.size(), "expiry", fields)) return false;
  fields.push_back({"expiry_format", std::string(layout)});
  return true;
}

bool take_flagged_expiry(std::string_view& rest, Fields& fields) {
  if (rest.empty() || rest[0] < '0' || rest[0] > '7') return false;
  const int flag = rest[0] - '0';
  if (flag < 2) return take_expiry(rest, "MMYY", fields);
  rest.remove_prefix(1);
  return take_expiry(rest, kDateLayouts.at(flag - 2), fields);
}

bool take_primary(std::string_view& rest, Fields& fields) {
  const std::string part(take_part(rest));
  if (part.size() < kLabelerLength + 2 || part.size() > kLabelerLength + kMaxNumberLength + 1) return false;
  fields.push_back({"labeler", part.substr(0, kLabelerLength)});
  fields.push_back({"product", part.substr(kLabelerLength, part.size() - kLabelerLength - 1)});
  fields.push_back({"unit", {part.back()}});
  return part.find_first_not_of(kAlphanumerics) == std::string::npos && only_digits(fields.back().value);
}

bool take_secondary(std::string_view& rest, Fields& fields) {
  if (take_prefix(rest, "$$+"))
    return take_flagged_expiry(rest, fields) && take_number(rest, "serial", fields);
  if (take_prefix(rest, "$+")) return take_number(rest, "serial", fields);
  if (rest.starts_with("$$8") || rest.starts_with("$$9")) {
    const std::size_t digits = rest[2] == '8' ? 2 : 5;
    rest.remove_prefix(3);
    if (!take_digits(rest, digits, "quantity", fields)) return false;
    return rest.empty() || rest[0] == '/' ||
           (take_flagged_expiry(rest, fields) && take_number(rest, "lot", fields));
  }
  if (take_prefix(rest, "$$")) return take_flagged_expiry(rest, fields) && take_number(rest, "lot", fields);
  return (take_prefix(rest, "$") || take_expiry(rest, "YYJJJ", fields)) && take_number(rest, "lot", fields);
}

bool take_supplement(std::string_view& rest, Fields& fields) {
  constexpr std::string_view kLongDate = "YYYYMMDD";
  constexpr std::size_t kMaxQuantityDigits = 5;
  if (take_prefix(rest, "/S")) return take_number(rest, "serial", fields);
  if (take_prefix(rest, "/14D")) return take_expiry(rest, kLongDate, fields);
  if (take_prefix(rest, "/16D")) return take_digits(rest, kLongDate.size(), "manufactured", fields);
  if (!take_prefix(rest, "/Q")) return false;
  const std::size_t digits = std::min(rest.find('/'), rest.size());
  return digits >= 1 && digits <= kMaxQuantityDigits && take_digits(rest, digits, "quantity", fields);
}

/// Two lots or two dates leave it open which holds.
bool names_repeat(const Fields& fields) {
  return std::ranges::any_of(
      fields, [&](const Field& field) { return std::ranges::count(fields, field.name, &Field::name) > 1; });
}

bool take_structures(std::string_view rest, Fields& fields) {
  if (rest[0] >= 'A' && rest[0] <= 'Z') {
    fields.push_back({"kind", rest.find('/') == std::string_view::npos ? "primary" : "combined"});
    if (!take_primary(rest, fields)) return false;
    if (!take_prefix(rest, "/")) return true;
  } else {
    fields.push_back({"kind", "secondary"});
    fields.push_back({"link", {rest.back()}});
    rest.remove_suffix(1);
  }
  if (!take_secondary(rest, fields)) return false;
  while (!rest.empty()) {
    if (!take_supplement(rest, fields) || names_repeat(fields)) return false;
  }
  return true;
}

/// The field of a symbol that is valid HIBC, or nothing.
std::optional<std::string> hibc_field(const Symbol& symbol, std::string_view name) {
  if (const auto read = interpret(symbol.raw, {.format = Format::hibc})) {
    const auto field = std::ranges::find(read->fields, name, &Field::name);
    if (field != read->fields.end()) return field->value;
  }
  return {};
}

}  // namespace

std::optional<Formatted> read_hibc(std::string_view data) {
  Formatted formatted{.text = std::string(data)};
  if (data.size() < 2 || data[0] != '+' || first_outside_alphabet(data)) return {};
  if (!take_structures(data.substr(1), formatted.fields)) return {};
  formatted.fields.push_back({"check", {modulo43(data)}});
  return formatted;
}

std::string write_hibc(std::string_view text) {
  if (!read_hibc(text)) {
    refuse_argument(
        "format hibc takes a + and then a labeler, product and unit digit, or secondary data and its link "
        "character, without the check character");
  }
  return std::string(text);
}

}  // namespace detail

bool hibc_linked(const Symbol& primary, const Symbol& secondary) {
  return detail::hibc_field(primary, "kind") == "primary" &&
         detail::hibc_field(secondary, "link") == detail::hibc_field(primary, "check");
}

}  // namespace scan39
