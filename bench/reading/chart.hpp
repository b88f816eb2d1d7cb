#pragma once

#include <ostream>
#include <span>
#include <string_view>
#include <vector>

namespace scan39::bench {

/// The share of labels that were read, as one quantity changes.
struct Curve {
  std::string_view title;
  std::vector<float> values;
  std::vector<float> shares{};
};

/// One panel for each, as SVG.
void draw_chart(std::span<const Curve> panels, std::ostream& svg);

}  // namespace scan39::bench
