#pragma once

#include <opencv2/core/mat.hpp>
#include <span>
#include <string_view>

#include "scan39/export.hpp"
#include "scan39/geometry.hpp"
#include "scan39/symbol.hpp"
#include "scan39/trace.hpp"

// A canvas is an 8-bit matrix in the frame's coordinates, and colours are BGR. Lines and letters grow with
// the canvas. Bytes that are not printable ASCII are drawn as \xNN.
namespace scan39 {

/// Outlines a label, marks the top of its start character, and writes `caption` above it.
SCAN39_OPENCV_API void draw_label(cv::Mat& canvas, const Corners& corners, std::string_view caption,
                                  const cv::Scalar& colour);

/// Draws each symbol as a green label with its text.
SCAN39_OPENCV_API void draw_symbols(cv::Mat& canvas, std::span<const Symbol> symbols);

/// Draws the regions and scanlines that ReaderOptions::trace recorded.
SCAN39_OPENCV_API void draw_trace(cv::Mat& canvas, const Trace& trace);

}  // namespace scan39
