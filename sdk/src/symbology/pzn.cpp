// PZN, the German pharmacy number: a hyphen and seven or eight digits.

#include "symbology/formats.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

bool has_pzn_shape(std::string_view digits) {
  return (digits.size() == 7 || digits.size() == 8) && only_digits(digits);
}

/// 10 for a number that is never issued. In both lengths the digit before the check has the weight 7.
int check_value(std::string_view digits) {
  int weight = digits.size() == 8 ? 1 : 2;
  int sum = 0;
  for (const char digit : digits.substr(0, digits.size() - 1)) sum += (digit - '0') * weight++;
  return sum % 11;
}

}  // namespace

std::optional<Formatted> read_pzn(std::string_view data) {
  if (!data.starts_with('-')) return {};
  const std::string digits(data.substr(1));
  if (!has_pzn_shape(digits) || digits.back() - '0' != check_value(digits)) return {};
  return Formatted{digits,
                   {{"kind", digits.size() == 8 ? "pzn8" : "pzn7"},
                    {"number", digits.substr(0, digits.size() - 1)},
                    {"check", {digits.back()}}}};
}

std::string write_pzn(std::string_view text) {
  const std::string digits(text.substr(text.starts_with('-') ? 1 : 0));
  if (!has_pzn_shape(digits))
    refuse_argument("format pzn takes seven or eight digits, of which the last is the check");
  const int check = check_value(digits);
  if (check == 10) refuse_argument(in_quotes(text) + " cannot be in format pzn: its check would be 10");
  if (digits.back() - '0' != check)
    refuse_argument("the check digit of " + in_quotes(text) + " must be " + std::to_string(check) +
                    " in format pzn");
  return '-' + digits;
}

}  // namespace scan39::detail
