#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "scan39/options.hpp"
#include "scan39/symbol.hpp"

// The data layer. Options are valid; confidence and corners are left for the caller.
namespace scan39::detail {

/// Why the options refuse a symbol.
struct Refusal {
  /// As far as it was made.
  std::string text{};
  /// The option's name.
  std::string_view rule{};
};

/// What the options make of the characters between start and stop, or of an other_raw(). Nothing when they
/// refuse them, and then the reason is in `refusal` unless that is null. So it is with the others below.
std::optional<Symbol> interpret(std::string_view raw, const ReaderOptions& options,
                                Refusal* refusal = nullptr);

/// Stands for what ReaderOptions::other_reader has read, wherever Code 39 has its characters. No symbol of
/// Code 39 begins as an identifier does.
inline std::string other_raw(const OtherSymbol& symbol) { return symbol.symbology_id + symbol.text; }
inline bool is_other_raw(std::string_view raw) { return raw.starts_with(']'); }
inline constexpr std::size_t kIdentifierLength = 3;

/// `raw` without the modulo 43 character where the options ask for one. Nothing when that is wrong, or when
/// no data is left.
std::optional<std::string_view> checked_data(std::string_view raw, const ReaderOptions& options);

/// Whether message append keeps this symbol for a later one.
inline bool is_continued(std::string_view raw) { return raw.starts_with(' '); }

/// For message append, the rules for one symbol: modulo 43, control functions, Full ASCII and the
/// identifier. `text` is what goes into the buffer: the leading space of a continued symbol is gone.
std::optional<Symbol> interpret_segment(std::string_view raw, const ReaderOptions& options,
                                        Refusal* refusal = nullptr);

/// For message append, the rules for a whole message: format, data check, length, character set, pattern and
/// validator. `segments` are from interpret_segment(), at least one, and no control function. The result
/// has their texts and raws joined, the lowest confidence, and the corners of the last.
std::optional<Symbol> interpret_message(std::span<const Symbol> segments, const ReaderOptions& options,
                                        Refusal* refusal = nullptr);

}  // namespace scan39::detail
