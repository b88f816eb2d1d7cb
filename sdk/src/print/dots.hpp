#pragma once

#include "scan39/writer.hpp"

namespace scan39::detail {

/// The writer's dimensions in whole printer dots, as ISO/IEC 16388, B.3.1 finds them.
struct Dots {
  int narrow = 0;
  int wide = 0;
  int gap = 0;
  int quiet_zone = 0;
  int bar_reduction = 0;
  int height = 0;  ///< 0 leaves it to the symbol's width.
  double dpi = 0;
};

/// Throws Error, naming the option, for a dimension that 4.4 or the printer does not allow.
Dots to_dots(const WriterOptions& options);

/// The height that 4.4 recommends for a symbol of this width without quiet zones.
int recommended_height(int width, const Dots& dots);

}  // namespace scan39::detail
