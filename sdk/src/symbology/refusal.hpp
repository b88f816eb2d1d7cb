#pragma once

#include <string>
#include <string_view>

// What the data layer, the writer and the verifier use to word their errors.
namespace scan39::detail {

/// Throws Error with ErrorCode::invalid_argument.
[[noreturn]] void refuse_argument(const std::string& cause);

/// Throws unless `value` is from `least` to `most`, which NaN never is.
void require_range(std::string_view option, double value, double least, double most);

/// At most six significant digits, in any locale.
std::string number_text(double value);

/// With so many decimals, in any locale.
std::string number_text(double value, int decimals);

/// In single quotes, with every byte that is not printable ASCII as \xNN.
std::string in_quotes(std::string_view text);

}  // namespace scan39::detail
