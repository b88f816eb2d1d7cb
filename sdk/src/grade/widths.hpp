#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "grade/elements.hpp"

namespace scan39::detail {

/// A scan's widths with the camera's perspective taken out, in samples at the middle of the symbol.
struct Widths {
  std::vector<double> all{};  ///< One for each element of the Division.
  double narrow = 0;          ///< Z: the mean of the narrow bars' mean and the narrow spaces' mean.
  double wide = 0;            ///< Likewise.
  double bar_growth = 0;      ///< In Z.
};

/// Nothing when the division does not have the elements of `characters`, which include start and stop.
std::optional<Widths> measure_widths(const Division& division, std::string_view characters);

/// Whether an element of a whole symbol is meant to be wide. Element 0 is the leading quiet zone.
bool meant_wide(std::string_view characters, std::size_t element);

/// Whether it is a quiet zone or a gap between characters.
bool is_between_characters(std::size_t element);

}  // namespace scan39::detail
