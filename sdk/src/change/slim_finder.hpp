#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "change/change_map.hpp"
#include "locate/region.hpp"

namespace scan39::detail {

/// A slim label along the rows can slip between those that the locator samples, or drown in striped ground.
/// In a stream, the change that it makes says where it is.
class SlimFinder {
 public:
  /// Appends a region for each long and low change.
  void find(const Luma& picture, const ChangeMap& changes, std::vector<Region>& regions);

 private:
  [[nodiscard]] int row_of_bars(const Luma& picture, const Rect& part);

  std::array<std::vector<std::uint8_t>, 2> rows_;
  std::vector<std::uint16_t> sums_;
};

}  // namespace scan39::detail
