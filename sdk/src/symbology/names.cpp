#include "scan39/names.hpp"

#include <array>
#include <string>

#include "scan39/option_list.hpp"
#include "symbology/refusal.hpp"

namespace scan39 {
namespace {

/// The names of an enumeration, in its order.
template <typename Enum, std::size_t kCount>
struct Names {
  std::string_view option;
  std::array<std::string_view, kCount> names;

  [[nodiscard]] std::string_view of(Enum value) const {
    if (static_cast<std::size_t>(value) >= kCount) refuse(std::to_string(static_cast<int>(value)));
    return names[static_cast<std::size_t>(value)];
  }

  [[nodiscard]] Enum parse(std::string_view name) const {
    for (std::size_t i = 0; i < kCount; ++i) {
      if (names[i] == name) return static_cast<Enum>(i);
    }
    refuse(detail::in_quotes(name));
  }

  [[noreturn]] void refuse(const std::string& given) const {
    std::string cause = "unknown " + detail::marked(option) + " " + given + ": use ";
    for (std::size_t i = 0; i + 1 < kCount; ++i)
      cause.append(names[i]).append(i + 2 < kCount ? ", " : " or ");
    detail::refuse_argument(cause.append(names.back()));
  }
};

constexpr Names<Check, 3> kChecks{"check", {"none", "verify", "strip"}};
constexpr Names<Format, 8> kFormats{"format",
                                    {"none", "code32", "pzn", "vin", "hibc", "logmars", "lto", "aiag"}};
constexpr Names<DataCheck, 10> kDataChecks{"data_check",
                                           {"none", "mod11_2", "mod37_2", "mod97_10", "mod661_26",
                                            "mod1271_36", "mod11_10", "mod27_26", "mod37_36", "luhn"}};
constexpr Names<Channel, 4> kChannels{"channel", {"luma", "red", "green", "blue"}};
constexpr Names<Hint, 15> kHints{
    "hint",
    {"unknown", "too_small", "blurred", "too_dark", "cut_off", "refused", "covered", "other_symbology",
     "no_quiet_zone", "too_long", "conflicting", "passed_over", "no_barcode", "no_frames", "suppressed"}};
constexpr Names<Pick, 3> kPicks{"pick", {"all", "centre", "largest"}};
constexpr Names<Unit, 2> kUnits{"unit", {"mm", "px"}};
constexpr Names<Parameter, 10> kParameters{
    "parameter",
    {"decode", "symbol_contrast", "min_reflectance", "edge_contrast", "modulation", "defects", "decodability",
     "ratio", "gap", "quiet_zone"}};

}  // namespace

std::string_view to_string(Check check) { return kChecks.of(check); }
std::string_view to_string(Format format) { return kFormats.of(format); }
std::string_view to_string(DataCheck data_check) { return kDataChecks.of(data_check); }
std::string_view to_string(Channel channel) { return kChannels.of(channel); }
std::string_view to_string(Hint hint) { return kHints.of(hint); }
std::string_view to_string(Unit unit) { return kUnits.of(unit); }
std::string_view to_string(Parameter parameter) { return kParameters.of(parameter); }
std::string_view to_string(Pick pick) { return kPicks.of(pick); }

Check parse_check(std::string_view name) { return kChecks.parse(name); }
Format parse_format(std::string_view name) { return kFormats.parse(name); }
DataCheck parse_data_check(std::string_view name) { return kDataChecks.parse(name); }
Channel parse_channel(std::string_view name) { return kChannels.parse(name); }
Hint parse_hint(std::string_view name) { return kHints.parse(name); }
Unit parse_unit(std::string_view name) { return kUnits.parse(name); }
Parameter parse_parameter(std::string_view name) { return kParameters.parse(name); }
Pick parse_pick(std::string_view name) { return kPicks.parse(name); }

std::span<const std::string_view> choices(Check /*any*/) { return kChecks.names; }
std::span<const std::string_view> choices(Format /*any*/) { return kFormats.names; }
std::span<const std::string_view> choices(DataCheck /*any*/) { return kDataChecks.names; }
std::span<const std::string_view> choices(Channel /*any*/) { return kChannels.names; }
std::span<const std::string_view> choices(Pick /*any*/) { return kPicks.names; }

}  // namespace scan39
