#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

#include "scan39/frame.hpp"

namespace scan39::detail {

/// Packs a plane of samples of `bytes` each at `to`, and returns its end.
inline std::uint8_t* pack_plane(const FrameView& plane, int bytes, std::uint8_t* to) {
  const std::ptrdiff_t row_bytes = std::ptrdiff_t{plane.width()} * bytes;
  for (int y = 0; y < plane.height(); ++y, to += row_bytes) {
    const std::uint8_t* from = plane.data() + y * plane.row_stride();
    if (plane.pixel_stride() == bytes) {
      std::memcpy(to, from, row_bytes);
      continue;
    }
    for (std::ptrdiff_t x = 0; x < plane.width(); ++x) {
      std::memcpy(to + x * bytes, from + x * plane.pixel_stride(), bytes);
    }
  }
  return to;
}

/// Packs what is read of a frame for `channel` into `pixels`, and returns a view of that.
inline FrameView copy_frame(const FrameView& frame, Channel channel, std::vector<std::uint8_t>& pixels) {
  const int bytes = bytes_per_pixel(frame.format());
  Chroma chroma = frame.chroma();
  const bool has_chroma = channel != Channel::luma && chroma.u != nullptr;
  pixels.resize(std::ptrdiff_t{frame.width()} * bytes * frame.height() +
                (has_chroma ? std::ptrdiff_t{2} * chroma.width * chroma.height : 0));
  std::uint8_t* end = pack_plane(frame, bytes, pixels.data());
  FrameView copy =
      FrameView(pixels.data(), frame.width(), frame.height(), frame.format()).with_token(frame.token());
  if (has_chroma) {
    for (const std::uint8_t** first : {&chroma.u, &chroma.v}) {
      const FrameView plane(*first, chroma.width, chroma.height, PixelFormat::grey8, chroma.row_stride,
                            chroma.sample_stride);
      *first = end;
      end = pack_plane(plane, 1, end);
    }
    chroma.row_stride = chroma.width;
    chroma.sample_stride = 1;
    copy = copy.with_chroma(chroma);
  }
  const std::optional<Rect>& roi = frame.roi();
  return roi ? copy.with_roi(*roi) : copy;
}

}  // namespace scan39::detail
