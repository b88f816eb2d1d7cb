#pragma once

#include <opencv2/core/mat.hpp>
#include <string_view>

#include "scan39/capture.hpp"

namespace scan39::detail {

/// What a source says about its frames.
struct Layout {
  /// Empty where the shape of the matrix tells enough.
  std::string_view fourcc;
  cv::Size size;
};

/// Whether unpack() can take the luma of a camera's unconverted frames.
bool can_unpack(std::string_view fourcc);

/// Makes a frame of what a back end delivered: in place where it can, or as BGR with `colour`. False for a
/// damaged picture.
bool unpack(const cv::Mat& delivered, const Layout& layout, bool colour, CapturedFrame& frame);

}  // namespace scan39::detail
