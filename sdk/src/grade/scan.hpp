#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "grade/profile.hpp"

namespace scan39::detail {

/// A graded scan, with what the symbol's report needs beyond it.
struct Scan {
  ScanProfile profile{};
  std::string decode_failure{};
  /// Z in pixels, and growth in Z. Nothing when the scan has the wrong number of elements.
  std::optional<double> narrow{};
  std::optional<double> bar_growth{};
  /// Whether a quiet zone fails where the picture ends, and not at a mark.
  bool cut_off = false;
};

/// `characters` are the symbol's, start and stop included. `dpi` is 0 when there is no scale.
Scan grade_scan(Profile profile, std::string_view characters, double dpi);

}  // namespace scan39::detail
