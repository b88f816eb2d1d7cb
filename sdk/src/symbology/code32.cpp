// Code 32, the Italian pharmacy code: nine decimal digits, written as six in base 32.

#include "symbology/formats.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

constexpr std::string_view kBase32 = "0123456789BCDFGHJKLMNPQRSTUVWXYZ";
constexpr std::size_t kCharacters = 6;
constexpr std::size_t kDigits = 9;

char check_digit(std::string_view digits) {
  int sum = 0;
  for (std::size_t i = 0; i + 1 < kDigits; ++i) {
    const int term = (digits[i] - '0') * (i % 2 == 1 ? 2 : 1);
    sum += term / 10 + term % 10;
  }
  return static_cast<char>('0' + sum % 10);
}

}  // namespace

std::optional<Formatted> read_code32(std::string_view data) {
  if (data.size() != kCharacters || data.find_first_not_of(kBase32) != std::string_view::npos) return {};
  std::size_t number = 0;
  for (const char character : data) number = number * kBase32.size() + kBase32.find(character);
  std::string digits = std::to_string(number);
  if (digits.size() > kDigits) return {};
  digits.insert(0, kDigits - digits.size(), '0');
  if (digits.back() != check_digit(digits)) return {};
  return Formatted{'A' + digits, {{"number", digits.substr(0, kDigits - 1)}, {"check", {digits.back()}}}};
}

std::string write_code32(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('A') ? 1 : 0);
  if (digits.size() != kDigits || !only_digits(digits))
    refuse_argument("format code32 takes an A and nine digits, of which the last is the check");
  if (digits.back() != check_digit(digits))
    refuse_argument("the check digit of " + in_quotes(text) + " must be " + check_digit(digits) +
                    " in format code32");
  std::size_t number = std::stoul(std::string(digits));
  std::string data(kCharacters, '0');
  for (auto digit = data.rbegin(); digit != data.rend(); ++digit, number /= kBase32.size())
    *digit = kBase32[number % kBase32.size()];
  return data;
}

}  // namespace scan39::detail
