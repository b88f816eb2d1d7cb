// A field of an automotive shipping label: a data identifier of ANSI MH10.8.2, and then the data.

#include "symbology/formats.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {

std::optional<Formatted> read_aiag(std::string_view data) {
  constexpr std::size_t kMostDigits = 3;
  const std::size_t letter = data.find_first_not_of("0123456789");
  if (letter > kMostDigits || letter + 1 == data.size() || data[letter] < 'A' || data[letter] > 'Z')
    return {};
  return Formatted{std::string(data),
                   {{"data_identifier", std::string(data.substr(0, letter + 1))},
                    {"data", std::string(data.substr(letter + 1))}}};
}

std::string write_aiag(std::string_view text) {
  if (!read_aiag(text))
    refuse_argument("format aiag takes a data identifier of up to three digits and a capital, and then data");
  return std::string(text);
}

}  // namespace scan39::detail
