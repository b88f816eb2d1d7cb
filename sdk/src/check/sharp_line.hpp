#pragma once

#include <span>
#include <vector>

#include "check/contest.hpp"
#include "check/proposal.hpp"

namespace scan39::detail {

/// A scanline that has found every character of a symbol. Lengths are in the columns of its path.
struct SharpLine {
  Proposal proposal;
  /// Ten for each character: where its bars begin and end, and how steep those edges are, with any sign.
  std::span<const float> edges;
  std::span<const float> strengths;
  /// All of the line's grey levels, and those that are inside the frame.
  std::span<const float> greys;
  Span visible;
};

/// Whether every element is so near to its pattern's width that no cover can have made it. If so, lowers the
/// lead of each character in `outcomes` to what this line shows. `step` is the size of a column in pixels.
bool check_widths(const SharpLine& line, float step, std::span<Outcome> outcomes);

/// The line as a profile and a fit, for the tests of gaps and quiet zones.
void describe(const SharpLine& line, Profile& ink, SymbolFit& fit);

}  // namespace scan39::detail
