#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

#include "scan39/frame.hpp"

namespace scan39::detail {

/// Packs a frame's first plane, which is all that is read, into `pixels`, and returns a view of that.
inline FrameView copy_frame(const FrameView& frame, std::vector<std::uint8_t>& pixels) {
  const int bytes = bytes_per_pixel(frame.format());
  const std::ptrdiff_t row_bytes = std::ptrdiff_t{frame.width()} * bytes;
  pixels.resize(row_bytes * frame.height());
  for (int y = 0; y < frame.height(); ++y) {
    const std::uint8_t* from = frame.data() + y * frame.row_stride();
    std::uint8_t* to = pixels.data() + y * row_bytes;
    if (frame.pixel_stride() == bytes) {
      std::memcpy(to, from, row_bytes);
      continue;
    }
    for (std::ptrdiff_t x = 0; x < frame.width(); ++x) {
      std::memcpy(to + x * bytes, from + x * frame.pixel_stride(), bytes);
    }
  }
  return {pixels.data(), frame.width(), frame.height(), frame.format()};
}

}  // namespace scan39::detail
