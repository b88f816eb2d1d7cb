// The label of an LTO tape cartridge: a volume serial number of six characters, and two for the medium.

#include "symbology/formats.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

constexpr std::size_t kSerialLength = 6;
constexpr std::size_t kMediaLength = 2;

bool is_alphanumeric(std::string_view text) {
  return text.find_first_not_of("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ") == std::string_view::npos;
}

}  // namespace

std::optional<Formatted> read_lto(std::string_view data) {
  if (data.size() != kSerialLength + kMediaLength) return {};
  const std::string_view serial = data.substr(0, kSerialLength);
  const std::string_view media = data.substr(kSerialLength);
  const bool is_diagnostic = serial.starts_with("DG ");
  if (!is_alphanumeric(is_diagnostic ? serial.substr(3) : serial) || !is_alphanumeric(media)) return {};
  // Each generation brings new media, so only the family's letter is checked.
  if (media != "CU" && media.find_first_of("LMP") != 0) return {};
  const bool is_cleaning = serial.starts_with("CLN") || media == "CU";
  return Formatted{std::string(data),
                   {{"kind", is_cleaning ? "cleaning" : (is_diagnostic ? "diagnostic" : "data")},
                    {"volser", std::string(serial)},
                    {"media", std::string(media)}}};
}

std::string write_lto(std::string_view text) {
  if (!read_lto(text))
    refuse_argument("format lto takes six digits and capitals, and then a media identifier such as L9");
  return std::string(text);
}

}  // namespace scan39::detail
