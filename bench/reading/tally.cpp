#include "reading/tally.hpp"

#include <algorithm>

namespace scan39::bench {

bool Tally::add(std::span<const std::string> values, const std::string& truth) {
  const auto right = static_cast<int>(std::ranges::count(values, truth));
  ++scenes;
  read += std::min(right, 1);
  twice += std::max(right - 1, 0);
  wrong += static_cast<int>(values.size()) - right;
  return static_cast<int>(values.size()) == std::min(right, 1);
}

}  // namespace scan39::bench
