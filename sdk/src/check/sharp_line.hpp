#pragma once

#include <array>
#include <span>

#include "check/spelling.hpp"

namespace scan39::detail {

/// A scanline that has found every character of a symbol. Lengths are in the columns of its path.
struct SharpLine {
  std::span<const int> values;
  /// Ten for each character: where its bars begin and end, and how steep those edges are, with any sign.
  std::span<const float> edges;
  std::span<const float> strengths;
  /// The paper before the symbol and after it. It is endless where it reaches the end of the line.
  std::array<float, 2> paper{};
  /// Its ratio and growth.
  Print print;
  bool light_bars = false;
};

/// Whether two lines along `path`, at different heights, have found the same characters in the same place,
/// with every element so near to its pattern's width that no cover can have made it. If so, fills `spelling`.
bool spell_sharp(const Path& path, const SharpLine& upper, const SharpLine& lower, Spelling& spelling);

}  // namespace scan39::detail
