#pragma once

#include <string_view>
#include <vector>

#include "grade/profile.hpp"

namespace scan39::detail {

/// A bar, a space or a quiet zone of a profile. Places are in samples, and levels as Profile::level has them.
struct Element {
  double begin = 0;
  double end = 0;
  double level = 0;       ///< The highest of a space, the lowest of a bar.
  double unevenness = 0;  ///< From that level to the deepest dip within the element; 0 with no dip.
};

/// A profile, divided at its global threshold.
struct Division {
  double darkest = 0;  ///< Per cent reflectance, of the symbol and the ten narrow elements on each side.
  double lightest = 0;
  /// A quiet zone, bars and spaces in turn, and a quiet zone. Those end at the next mark or with the profile.
  /// Empty when there is no bar.
  std::vector<Element> elements{};

  [[nodiscard]] double threshold() const { return (darkest + lightest) / 2; }
  [[nodiscard]] std::vector<double> widths() const;
};

/// `characters` are the symbol's, start and stop included. They only tell its ends from marks beside them.
Division divide(const Profile& profile, std::string_view characters);

}  // namespace scan39::detail
