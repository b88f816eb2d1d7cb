#pragma once

#include <opencv2/core/mat.hpp>

#include "scan39/export.hpp"
#include "scan39/frame.hpp"

namespace scan39 {

/// Borrows the pixels of a matrix or sub-matrix: CV_8UC1 as grey8, CV_16UC1 as grey16, CV_8UC3 as bgr,
/// CV_8UC4 as bgra, and those of 16 bits likewise. Throws Error for an empty matrix and for other types.
SCAN39_OPENCV_API FrameView view(const cv::Mat& mat);

/// The same for pixels in `format`, which must be as large as the matrix's elements. For planar YUV the
/// matrix holds all planes, as cv::cvtColor has them: the chroma in further rows below the luma.
SCAN39_OPENCV_API FrameView view(const cv::Mat& mat, PixelFormat format);

}  // namespace scan39
