#pragma once

#include <algorithm>
#include <opencv2/core.hpp>

namespace scan39::detail {

/// The value that stands for white. Cameras store 10, 12 or 14 bits in 16 without saying so.
inline double full_scale(const cv::Mat& samples) {
  double highest = 0;
  cv::minMaxLoc(samples.reshape(1), nullptr, &highest);
  if (samples.depth() != CV_16U) return std::max(highest, 1.0);
  int bits = 8;
  while (highest >= (1 << bits)) bits += 2;
  return (1 << bits) - 1;
}

inline cv::Mat to_8_bit(const cv::Mat& samples) {
  if (samples.depth() == CV_8U) return samples;
  cv::Mat narrow;
  samples.convertTo(narrow, CV_8U, 255 / full_scale(samples));
  return narrow;
}

}  // namespace scan39::detail
