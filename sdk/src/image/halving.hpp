#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "image/pyramid.hpp"

namespace scan39::detail {

/// Fills a pyramid's levels as the Locator does in passing, for a frame that it has not seen.
class Halver {
 public:
  /// Does nothing if all levels are there. For 1080p it reads 2.7 MB and writes 0.7 MB, and is bound by
  /// loads.
  void complete(Pyramid& pyramid);

 private:
  std::array<std::vector<std::uint8_t>, 2> rows_;
};

}  // namespace scan39::detail
