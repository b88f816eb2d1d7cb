#include "image/luma.hpp"

#include <bit>

#include "image/pixel_layout.hpp"

namespace scan39::detail {

int Luma::mosaic_at(int x, int y) const {
  // Mirrored at the border, where the pixel on the other side has the missing one's colour.
  const int left = x > 0 ? x - 1 : std::min(1, width - 1);
  const int right = x + 1 < width ? x + 1 : std::max(width - 2, 0);
  const int above = y > 0 ? y - 1 : std::min(1, height - 1);
  const int below = y + 1 < height ? y + 1 : std::max(height - 2, 0);
  const auto row = [&](int at) { return blend(*address(left, at), *address(x, at), *address(right, at)); };
  return blend(row(above), row(y), row(below));
}

Luma luma_of(const FrameView& frame) {
  Luma luma{frame.data(), frame.width(), frame.height(), frame.row_stride(), frame.pixel_stride()};
  const PixelLayout& layout = layout_of(frame.format());
  if (layout.family == Family::mosaic) {
    luma.kind = Luma::Kind::mosaic;
    if (layout.deep && std::endian::native == std::endian::little) ++luma.data;  // The high bytes.
  } else if (layout.deep) {
    luma.kind = Luma::Kind::word;
    luma.shift = frame.format() == PixelFormat::grey10 ? 2 : (frame.format() == PixelFormat::grey12 ? 4 : 8);
    if (layout.family == Family::rgb) luma.data += 2;  // Green stands in for all three.
  } else if (layout.family == Family::rgb) {
    luma.kind = Luma::Kind::colour;
    luma.data += std::min(layout.red, layout.blue);
  } else if (frame.format() == PixelFormat::uyvy) {
    ++luma.data;
  }
  return luma;
}

Luma crop(const Luma& luma, const Rect& part) {
  require_inside(part, luma.width, luma.height);
  Luma cropped = luma;
  cropped.data = luma.address(part.x, part.y);
  cropped.width = part.width;
  cropped.height = part.height;
  return cropped;
}

float interpolate(const Luma& luma, Point place) {
  // The constant comes first, so that a place which is not a number lands on the border.
  const float x = std::min(static_cast<float>(luma.width - 1), std::max(0.0F, place.x - 0.5F));
  const float y = std::min(static_cast<float>(luma.height - 1), std::max(0.0F, place.y - 0.5F));
  const int left = static_cast<int>(x);
  const int top = static_cast<int>(y);
  const int right = std::min(left + 1, luma.width - 1);
  const auto row = [&](int at) {
    const auto first = static_cast<float>(luma.at(left, at));
    return first + (x - static_cast<float>(left)) * (static_cast<float>(luma.at(right, at)) - first);
  };
  const float upper = row(top);
  return upper + (y - static_cast<float>(top)) * (row(std::min(top + 1, luma.height - 1)) - upper);
}

}  // namespace scan39::detail
