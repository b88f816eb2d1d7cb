#pragma once

#include <array>
#include <ostream>
#include <span>
#include <string_view>
#include <vector>

namespace scan39::bench {

inline constexpr std::array<std::string_view, 3> kReaders = {"scan39", "zxing-cpp", "ZBar"};

/// The share of labels that each of kReaders read, as one quantity changes.
struct Curves {
  std::string_view title;
  std::vector<float> values;
  std::vector<std::array<float, kReaders.size()>> shares{};
};

/// One panel for each, as SVG.
void draw_chart(std::span<const Curves> panels, std::ostream& svg);

}  // namespace scan39::bench
