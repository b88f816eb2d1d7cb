#pragma once

#include <opencv2/core/mat.hpp>

// A belt for trying read cycles. A parcel reaches the view at each whole second, and is gone before the next.
namespace scan39::program::parcels {

inline constexpr int kFps = 30;
inline constexpr int kCount = 6;
inline constexpr int kWidth = 640;
inline constexpr int kHeight = 240;

/// A frame as BGR. The third parcel's label is covered, and the fifth has none.
cv::Mat draw(int frame);

}  // namespace scan39::program::parcels
