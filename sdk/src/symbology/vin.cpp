// The vehicle identification number: 17 characters, after an I on an imported vehicle.

#include <array>

#include "symbology/formats.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

constexpr std::string_view kCharacters = "0123456789ABCDEFGHJKLMNPRSTUVWXYZ";
constexpr std::string_view kValues = "012345678912345678123457923456789";
constexpr std::array<int, 17> kWeights = {8, 7, 6, 5, 4, 3, 2, 10, 0, 9, 8, 7, 6, 5, 4, 3, 2};
constexpr std::size_t kCheckPosition = 8;

std::string_view without_import(std::string_view data) { return data.substr(data.starts_with('I') ? 1 : 0); }

bool has_vin_shape(std::string_view vin) {
  return vin.size() == kWeights.size() && vin.find_first_not_of(kCharacters) == std::string_view::npos;
}

char check_character(std::string_view vin) {
  int sum = 0;
  for (std::size_t i = 0; i < kWeights.size(); ++i)
    sum += (kValues[kCharacters.find(vin[i])] - '0') * kWeights[i];
  return std::string_view("0123456789X")[sum % 11];
}

bool is_north_american(std::string_view vin) { return vin[0] >= '1' && vin[0] <= '5'; }

}  // namespace

std::optional<Formatted> read_vin(std::string_view data) {
  const std::string vin(without_import(data));
  if (!has_vin_shape(vin)) return {};
  const bool checked = vin[kCheckPosition] == check_character(vin);
  if (!checked && is_north_american(vin)) return {};
  Formatted formatted{vin, {{"wmi", vin.substr(0, 3)}, {"vds", vin.substr(3, 6)}, {"vis", vin.substr(9)}}};
  if (checked) formatted.fields.push_back({"check", {vin[kCheckPosition]}});
  if (vin.size() < data.size()) formatted.fields.push_back({"import", "I"});
  return formatted;
}

std::string write_vin(std::string_view text) {
  const std::string_view vin = without_import(text);
  if (!has_vin_shape(vin))
    refuse_argument(
        "format vin takes 17 digits and capitals other than I, O and Q, perhaps after an import I");
  if (!read_vin(text))
    refuse_argument("the check, ninth in " + in_quotes(vin) + ", must be " + check_character(vin) +
                    " in format vin");
  return std::string(text);
}

}  // namespace scan39::detail
