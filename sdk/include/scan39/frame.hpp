#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "scan39/export.hpp"

namespace scan39 {

/// How a frame's pixels lie in memory. Channels are named in the order of their bytes.
enum class PixelFormat {
  grey8,
  grey10,  ///< The low 10 bits of a 16-bit word in the processor's byte order.
  grey12,  ///< The low 12 bits, likewise.
  grey16,  ///< All 16 bits; also 10 or 12 bits that are stored at the top of the word.
  nv12,    ///< Of nv12, nv21 and i420 only the luma plane is read; the chroma may lie anywhere.
  nv21,
  i420,
  yuyv,
  uyvy,
  rgb,
  bgr,
  rgba,  ///< Alpha is ignored, here and below.
  bgra,
  argb,
  abgr,
  bayer_rggb,  ///< 8-bit mosaics.
  bayer_bggr,
  bayer_grbg,
  bayer_gbrg,
};

/// The enumerator's name.
SCAN39_API std::string_view to_string(PixelFormat format);

/// Takes an enumerator's name or a ROS sensor_msgs encoding such as "mono8" or "bgr8". Throws Error.
SCAN39_API PixelFormat parse_pixel_format(std::string_view name);

/// Bytes that one pixel takes in the first plane.
SCAN39_API int bytes_per_pixel(PixelFormat format);

/// Borrowed pixels, read in place and never written. They must outlive every call that is given the view.
/// The constructors throw Error for null data, a wrong size or stride, or a frame past the limits.
class SCAN39_API FrameView {
 public:
  /// `data` is the top left pixel. The strides are bytes from one row, or pixel, to the next. 0 means
  /// tightly packed, and either may be negative.
  FrameView(const void* data, int width, int height, PixelFormat format = PixelFormat::grey8,
            std::ptrdiff_t row_stride = 0, std::ptrdiff_t pixel_stride = 0);

  /// The same, and checks that `buffer` holds every pixel that is read. `row_stride` is not negative.
  FrameView(std::span<const std::uint8_t> buffer, int width, int height,
            PixelFormat format = PixelFormat::grey8, std::ptrdiff_t row_stride = 0);

  [[nodiscard]] const std::uint8_t* data() const noexcept { return data_; }
  [[nodiscard]] int width() const noexcept { return width_; }
  [[nodiscard]] int height() const noexcept { return height_; }
  [[nodiscard]] PixelFormat format() const noexcept { return format_; }
  [[nodiscard]] std::ptrdiff_t row_stride() const noexcept { return row_stride_; }
  [[nodiscard]] std::ptrdiff_t pixel_stride() const noexcept { return pixel_stride_; }

 private:
  const std::uint8_t* data_;
  int width_;
  int height_;
  PixelFormat format_;
  std::ptrdiff_t row_stride_;
  std::ptrdiff_t pixel_stride_;
};

}  // namespace scan39
