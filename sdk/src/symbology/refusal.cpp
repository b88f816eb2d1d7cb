#include "symbology/refusal.hpp"

#include <array>
#include <charconv>

#include "scan39/error.hpp"

namespace scan39::detail {
namespace {

std::string formatted(double value, std::chars_format format, int precision) {
  std::array<char, 400> buffer{};  // The largest double has 309 digits.
  return {buffer.data(),
          std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format, precision).ptr};
}

}  // namespace

void refuse_argument(const std::string& cause) { throw OptionError(ErrorCode::invalid_argument, cause); }

void require_range(std::string_view option, double value, double least, double most) {
  if (value >= least && value <= most) return;
  refuse_argument(marked(option) + " is " + number_text(value) + ", and must be from " + number_text(least) +
                  " to " + number_text(most));
}

std::string number_text(double value) { return formatted(value, std::chars_format::general, 6); }

std::string number_text(double value, int decimals) {
  return formatted(value, std::chars_format::fixed, decimals);
}

std::string in_quotes(std::string_view text) {
  constexpr std::string_view kHex = "0123456789ABCDEF";
  std::string quoted = "'";
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    if (byte >= ' ' && byte <= '~' && byte != '`') {
      quoted += character;
    } else {
      quoted += {'\\', 'x', kHex[byte / 16], kHex[byte % 16]};
    }
  }
  return quoted + "'";
}

}  // namespace scan39::detail
