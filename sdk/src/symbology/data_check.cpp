#include "symbology/data_check.hpp"

#include <array>

namespace scan39::detail {
namespace {

constexpr std::string_view kDigitsAndX = "0123456789X";
constexpr std::string_view kAlphanumericsAndStar = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ*";
constexpr std::string_view kDigits = kDigitsAndX.substr(0, 10);
constexpr std::string_view kLetters = kAlphanumericsAndStar.substr(10, 26);
constexpr std::string_view kAlphanumerics = kAlphanumericsAndStar.substr(0, 36);

struct System {
  std::string_view alphabet;
  std::string_view check_alphabet;
  std::size_t modulus;
  std::size_t radix;  ///< 0 for a hybrid system, whose second modulus is one less than the first.
  std::size_t check_length;
};

/// In the order of DataCheck, after none.
constexpr std::array<System, 9> kSystems = {{
    {kDigits, kDigitsAndX, 11, 2, 1},
    {kAlphanumerics, kAlphanumericsAndStar, 37, 2, 1},
    {kDigits, kDigits, 97, 10, 2},
    {kLetters, kLetters, 661, 26, 2},
    {kAlphanumerics, kAlphanumerics, 1271, 36, 2},
    {kDigits, kDigits, 11, 0, 1},
    {kLetters, kLetters, 27, 0, 1},
    {kAlphanumerics, kAlphanumerics, 37, 0, 1},
    {kDigits, kDigits, 10, 0, 1},
}};

const System& facts(DataCheck system) { return kSystems.at(static_cast<std::size_t>(system) - 1); }

/// What must be added to the data, shifted past its check, to leave a remainder of 1.
std::size_t pure_check(std::string_view data, const System& system) {
  std::size_t remainder = 0;
  for (const char character : data)
    remainder = (remainder + system.alphabet.find(character)) * system.radix % system.modulus;
  if (system.check_length == 2) remainder = remainder * system.radix % system.modulus;
  return system.modulus + 1 - remainder;
}

std::size_t hybrid_check(std::string_view data, const System& system) {
  const std::size_t size = system.alphabet.size();
  std::size_t product = size;
  for (const char character : data) {
    const std::size_t sum = (product + system.alphabet.find(character)) % size;
    product = (sum == 0 ? size : sum) * 2 % system.modulus;
  }
  return (system.modulus - product) % size;
}

/// Every second digit from the last is doubled, and the digits of all that add up to a multiple of ten.
std::size_t luhn_check(std::string_view data) {
  std::size_t sum = 0;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const std::size_t weighted = kDigits.find(data[i]) * ((data.size() - i) % 2 + 1);
    sum += weighted / 10 + weighted % 10;
  }
  return (10 - sum % 10) % 10;
}

}  // namespace

std::string_view data_check_alphabet(DataCheck system) { return facts(system).alphabet; }

std::string data_check_of(std::string_view data, DataCheck system) {
  const System& rules = facts(system);
  const std::string_view digits = rules.check_alphabet;
  if (system == DataCheck::luhn) return {digits[luhn_check(data)]};
  if (rules.radix == 0) return {digits[hybrid_check(data, rules)]};
  const std::size_t check = pure_check(data, rules);
  if (rules.check_length == 1) return {digits[check % rules.modulus]};
  return {digits[check / rules.radix], digits[check % rules.radix]};
}

bool has_data_check(std::string_view text, DataCheck system) {
  if (system == DataCheck::none) return true;
  const System& rules = facts(system);
  if (text.size() <= rules.check_length) return false;
  const std::string_view data = text.substr(0, text.size() - rules.check_length);
  const std::string_view check = text.substr(data.size());
  if (data.find_first_not_of(rules.alphabet) != std::string_view::npos) return false;
  if (rules.check_length == 1) return check == data_check_of(data, system);
  // Two characters can spell a few remainders in two ways, such as 01 and 98, and both are valid.
  if (check.find_first_not_of(rules.alphabet) != std::string_view::npos) return false;
  const std::size_t value = rules.alphabet.find(check[0]) * rules.radix + rules.alphabet.find(check[1]);
  return value % rules.modulus == pure_check(data, rules) % rules.modulus;
}

}  // namespace scan39::detail
