#pragma once

#include <opencv2/core.hpp>

namespace scan39::detail {

/// Undoes an orientation as EXIF numbers them, 1 to 8. The pixels that are given are never written.
inline cv::Mat upright(const cv::Mat& stored, int orientation) {
  // 5 to 8 are 1 to 4 after a transposition.
  cv::Mat picture = orientation > 4 ? cv::Mat(stored.t()) : stored;
  const int mirror = (orientation - 1) % 4;
  if (mirror == 0) return picture;
  cv::Mat flipped;
  cv::flip(picture, flipped, mirror == 1 ? 1 : (mirror == 2 ? -1 : 0));
  return flipped;
}

}  // namespace scan39::detail
