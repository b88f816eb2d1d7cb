#pragma once

#include <cstdint>
#include <vector>

#include "image/row_kernels.hpp"

namespace scan39::detail {

/// `width` pixels from (x, y) as grey bytes: in place if the picture has them so, and otherwise in `scratch`.
inline const std::uint8_t* grey_row(const Luma& picture, int x, int y, int width,
                                    std::vector<std::uint8_t>& scratch) {
  if (picture.packed()) return picture.address(x, y);
  std::uint8_t* grey = room_for(scratch, width + 2);
  // With a column to each side and all rows, since a pixel of a mosaic is made from its neighbours.
  const int left = std::max(x - 1, 0);
  const int right = std::min(x + width + 1, picture.width);
  convert_row(crop(picture, {left, 0, right - left, picture.height}), y, grey);
  return grey + (x - left);
}

}  // namespace scan39::detail
