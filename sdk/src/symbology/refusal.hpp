#pragma once

#include <string>
#include <string_view>

// What the data layer, the writer and the verifier use to word their errors.
namespace scan39::detail {

/// Throws OptionError with ErrorCode::invalid_argument. Options in `cause` stand between backticks.
[[noreturn]] void refuse_argument(const std::string& cause);

/// An option's name for such a cause.
inline std::string marked(std::string_view option) { return '`' + std::string(option) + '`'; }

/// Throws unless `value` is from `least` to `most`, which NaN never is.
void require_range(std::string_view option, double value, double least, double most);

/// At most six significant digits, in any locale.
std::string number_text(double value);

/// With so many decimals, in any locale.
std::string number_text(double value, int decimals);

/// In single quotes, with a backtick and every byte that is not printable ASCII as \xNN.
std::string in_quotes(std::string_view text);

}  // namespace scan39::detail
