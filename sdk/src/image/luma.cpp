#include "image/luma.hpp"

#include <string>

#include "scan39/error.hpp"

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
  const auto words = [&](int bits) {
    luma.kind = Luma::Kind::word;
    luma.shift = bits - 8;
  };
  switch (frame.format()) {
    case PixelFormat::grey8:
    case PixelFormat::nv12:
    case PixelFormat::nv21:
    case PixelFormat::i420:
    case PixelFormat::yuyv:
      break;
    case PixelFormat::uyvy:
      ++luma.data;
      break;
    case PixelFormat::grey10:
      words(10);
      break;
    case PixelFormat::grey12:
      words(12);
      break;
    case PixelFormat::grey16:
      words(16);
      break;
    case PixelFormat::argb:
    case PixelFormat::abgr:
      ++luma.data;
      [[fallthrough]];
    case PixelFormat::rgb:
    case PixelFormat::bgr:
    case PixelFormat::rgba:
    case PixelFormat::bgra:
      luma.kind = Luma::Kind::colour;
      break;
    case PixelFormat::bayer_rggb:
    case PixelFormat::bayer_bggr:
    case PixelFormat::bayer_grbg:
    case PixelFormat::bayer_gbrg:
      luma.kind = Luma::Kind::mosaic;
      break;
  }
  return luma;
}

Luma crop(const Luma& luma, const Rect& part) {
  if (part.x < 0 || part.y < 0 || part.width <= 0 || part.height <= 0 || part.width > luma.width - part.x ||
      part.height > luma.height - part.y) {
    throw Error(ErrorCode::invalid_argument,
                "region of interest " + std::to_string(part.x) + "," + std::to_string(part.y) + "," +
                    std::to_string(part.width) + "," + std::to_string(part.height) + " is not inside the " +
                    std::to_string(luma.width) + " x " + std::to_string(luma.height) + " frame");
  }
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
