#pragma once

#include <array>
#include <span>
#include <vector>

#include "fit/symbol_fit.hpp"
#include "ribbon/path.hpp"

namespace scan39::detail {

/// Finds what lies across a symbol by its overhang: bars end, and a strap or a finger runs on above and below
/// them. Under heavy blur nothing else tells such a thing from bars, since narrow ones are an even grey too.
class Overhang {
 public:
  /// Looks along both sides of the symbol. `mirrored` says that the fit counts its columns from the far end.
  void measure(const Path& path, const SymbolFit& fit, bool mirrored);

  /// Whether a mark shows both above and below the character.
  [[nodiscard]] bool crosses(int index) const;

 private:
  struct Mark {
    /// Than the label nearby, in contrasts of the bars.
    float lighter = 0;
    /// From lettering, or whatever else lies along that side.
    bool stands_out = false;
  };

  void measure_side(std::span<const float> line, const SymbolFit& fit, std::vector<Mark>& marks);

  std::vector<float> samples_;
  std::vector<float> levels_;
  std::vector<float> steps_;
  /// Above and below each stretch of the symbol.
  std::array<std::vector<Mark>, 2> marks_;
};

}  // namespace scan39::detail
