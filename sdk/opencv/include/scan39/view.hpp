#pragma once

#include <opencv2/core/mat.hpp>

#include "scan39/export.hpp"
#include "scan39/frame.hpp"

namespace scan39 {

/// Borrows the pixels of a matrix or sub-matrix: CV_8UC1 as grey8, CV_16UC1 as grey16, CV_8UC3 as bgr and
/// CV_8UC4 as bgra. Throws Error for an empty matrix and for other types.
SCAN39_API FrameView view(const cv::Mat& mat);

/// The same for pixels in `format`, which must be as large as the matrix's elements. For nv12, nv21 and
/// i420 the matrix holds all planes, as cv::cvtColor has them: half as many rows again as the picture.
SCAN39_API FrameView view(const cv::Mat& mat, PixelFormat format);

}  // namespace scan39
