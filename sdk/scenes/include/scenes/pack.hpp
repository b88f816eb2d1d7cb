#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "scan39/frame.hpp"
#include "scenes/scene.hpp"

namespace scan39::scenes {

std::vector<PixelFormat> all_pixel_formats();

bool is_bayer(PixelFormat format);

/// The bytes from a frame's first pixel to its last, and not one more: planar formats have no chroma.
struct PackedFrame {
  int width = 0;
  int height = 0;
  PixelFormat format = PixelFormat::grey8;
  std::ptrdiff_t row_stride = 0;
  std::ptrdiff_t pixel_stride = 0;
  std::vector<std::uint8_t> bytes{};

  [[nodiscard]] FrameView view() const { return view_of(bytes.data()); }
  /// Of a copy of `bytes` that starts at `copy`.
  [[nodiscard]] FrameView view_of(const std::uint8_t* copy) const;
};

struct Layout {
  /// Bytes after each row, and after each pixel.
  int row_padding = 0;
  int pixel_padding = 0;
  /// Store the rows, or each row's pixels, last first, for a negative stride.
  bool bottom_up = false;
  bool right_to_left = false;
};

/// The same picture in another format. Padding, alpha and chroma hold noise, and Bayer mosaics have a
/// sensor's green cast.
PackedFrame pack(const Image& image, PixelFormat format, const Layout& layout = {});

}  // namespace scan39::scenes
