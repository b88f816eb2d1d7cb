#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "scan39/frame.hpp"
#include "scan39/geometry.hpp"

namespace scan39::detail {

/// A frame, or a part of one, seen as 8-bit grey in place.
struct Luma {
  enum class Kind {
    byte,    ///< One byte of the pixel.
    word,    ///< 16 bits, shifted down.
    colour,  ///< Three bytes with green in the middle, weighted 1:2:1, so red and blue may swap.
    mosaic,  ///< Weighted 1:2:1 along both axes, which holds the colours 1:2:1 in every Bayer order.
  };

  const std::uint8_t* data = nullptr;  ///< The first byte that is read of the top left pixel.
  int width = 0;
  int height = 0;
  std::ptrdiff_t row_stride = 0;
  std::ptrdiff_t pixel_stride = 1;
  Kind kind = Kind::byte;
  int shift = 0;

  /// Whether rows are plain arrays of grey bytes.
  [[nodiscard]] bool packed() const { return kind == Kind::byte && pixel_stride == 1; }
  [[nodiscard]] const std::uint8_t* address(int x, int y) const {
    return data + y * row_stride + x * pixel_stride;
  }

  /// The grey level of a pixel inside the picture.
  [[nodiscard]] int at(int x, int y) const {
    const std::uint8_t* pixel = address(x, y);
    if (kind == Kind::byte) return *pixel;
    if (kind == Kind::colour) return blend(pixel[0], pixel[1], pixel[2]);
    if (kind == Kind::mosaic) return mosaic_at(x, y);
    std::uint16_t word = 0;
    std::memcpy(&word, pixel, sizeof word);
    return std::min(word >> shift, 255);
  }

  /// 1:2:1, rounded as two vector averages round it.
  static int blend(int first, int middle, int last) { return (((first + last + 1) >> 1) + middle + 1) >> 1; }

 private:
  [[nodiscard]] int mosaic_at(int x, int y) const;
};

/// The frame in place, with 16-bit words taken at their full scale. The reader looks through a GreyFilter.
Luma luma_of(const FrameView& frame);

/// Throws Error when `part` is not inside the picture.
Luma crop(const Luma& luma, const Rect& part);

/// Bilinear grey level at a place in pixels. Beyond the picture its border goes on.
float interpolate(const Luma& luma, Point place);

}  // namespace scan39::detail
