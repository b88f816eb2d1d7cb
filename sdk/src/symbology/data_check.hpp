#pragma once

#include <string>
#include <string_view>

#include "scan39/options.hpp"

// The check character systems of ISO/IEC 7064, and Luhn's.
namespace scan39::detail {

/// The characters that a system protects. `system` is not DataCheck::none, here and in data_check_of().
std::string_view data_check_alphabet(DataCheck system);

/// The one or two check characters of `data`, which holds only the system's alphabet.
std::string data_check_of(std::string_view data, DataCheck system);

/// Whether `text` is data followed by its check. Always true for DataCheck::none.
bool has_data_check(std::string_view text, DataCheck system);

}  // namespace scan39::detail
