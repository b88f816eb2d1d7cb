#pragma once

#include <array>
#include <string_view>

#include "scan39/frame.hpp"

namespace scan39::detail {

enum class Family { grey, planar_yuv, packed_yuv, rgb, mosaic };

struct PixelLayout {
  std::string_view name;
  Family family;
  /// Of a pixel in the first plane.
  int bytes;
  /// Whether a sample is a 16-bit word.
  bool deep;
  /// In RGB, which of a pixel's samples are red and blue; green lies between them. In a mosaic, which pixels
  /// of each square are, counted row by row.
  int red;
  int blue;
  std::array<std::string_view, 2> ros_encodings;
};

/// In the order of PixelFormat.
inline constexpr std::array<PixelLayout, 28> kPixelLayouts = {{
    {"grey8", Family::grey, 1, false, 0, 0, {"mono8", "8UC1"}},
    {"grey10", Family::grey, 2, true, 0, 0, {}},
    {"grey12", Family::grey, 2, true, 0, 0, {}},
    {"grey16", Family::grey, 2, true, 0, 0, {"mono16", "16UC1"}},
    {"nv12", Family::planar_yuv, 1, false, 0, 0, {}},
    {"nv21", Family::planar_yuv, 1, false, 0, 0, {}},
    {"i420", Family::planar_yuv, 1, false, 0, 0, {}},
    {"yuyv", Family::packed_yuv, 2, false, 0, 0, {"yuv422_yuy2"}},
    {"uyvy", Family::packed_yuv, 2, false, 0, 0, {"yuv422"}},
    {"rgb", Family::rgb, 3, false, 0, 2, {"rgb8"}},
    {"bgr", Family::rgb, 3, false, 2, 0, {"bgr8", "8UC3"}},
    {"rgba", Family::rgb, 4, false, 0, 2, {"rgba8"}},
    {"bgra", Family::rgb, 4, false, 2, 0, {"bgra8", "8UC4"}},
    {"argb", Family::rgb, 4, false, 1, 3, {}},
    {"abgr", Family::rgb, 4, false, 3, 1, {}},
    {"bayer_rggb", Family::mosaic, 1, false, 0, 3, {"bayer_rggb8"}},
    {"bayer_bggr", Family::mosaic, 1, false, 3, 0, {"bayer_bggr8"}},
    {"bayer_grbg", Family::mosaic, 1, false, 1, 2, {"bayer_grbg8"}},
    {"bayer_gbrg", Family::mosaic, 1, false, 2, 1, {"bayer_gbrg8"}},
    {"rgb16", Family::rgb, 6, true, 0, 2, {}},
    {"bgr16", Family::rgb, 6, true, 2, 0, {"16UC3"}},
    {"rgba16", Family::rgb, 8, true, 0, 2, {}},
    {"bgra16", Family::rgb, 8, true, 2, 0, {"16UC4"}},
    {"bayer_rggb16", Family::mosaic, 2, true, 0, 3, {}},
    {"bayer_bggr16", Family::mosaic, 2, true, 3, 0, {}},
    {"bayer_grbg16", Family::mosaic, 2, true, 1, 2, {}},
    {"bayer_gbrg16", Family::mosaic, 2, true, 2, 1, {}},
    {"nv24", Family::planar_yuv, 1, false, 0, 0, {}},
}};

/// Throws Error for a value that there is not.
const PixelLayout& layout_of(PixelFormat format);

/// Throws Error when `part` is not inside a frame of that size.
void require_inside(const Rect& part, int width, int height);

}  // namespace scan39::detail
