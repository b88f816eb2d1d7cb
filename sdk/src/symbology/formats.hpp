#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scan39/options.hpp"
#include "scan39/symbol.hpp"

// The industry formats. `data` is a symbol's characters without a modulo 43 character.
namespace scan39::detail {

struct Formatted {
  std::string text{};
  std::vector<Field> fields{};
};

/// Nothing when `data` breaks the format's rules.
std::optional<Formatted> read_format(std::string_view data, Format format);

/// The data that reads as `text`. Throws Error, naming the rule, when there is none.
std::string write_format(std::string_view text, Format format);

/// Throws Error when the format has no place for an option that is set.
void require_fit(Format format, bool check, bool full_ascii, DataCheck data_check);

std::optional<Formatted> read_code32(std::string_view data);
std::optional<Formatted> read_pzn(std::string_view data);
std::optional<Formatted> read_vin(std::string_view data);
std::optional<Formatted> read_hibc(std::string_view data);
std::optional<Formatted> read_lto(std::string_view data);
std::optional<Formatted> read_aiag(std::string_view data);

std::string write_code32(std::string_view text);
std::string write_pzn(std::string_view text);
std::string write_vin(std::string_view text);
std::string write_hibc(std::string_view text);
std::string write_lto(std::string_view text);
std::string write_aiag(std::string_view text);

constexpr bool only_digits(std::string_view text) {
  return text.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace scan39::detail
