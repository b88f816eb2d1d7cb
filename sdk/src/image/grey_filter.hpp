#pragma once

#include <cstdint>
#include <vector>

#include "image/luma.hpp"
#include "image/pixel_layout.hpp"

namespace scan39::detail {

/// Makes of any frame the grey picture that is read: one channel of it, with 16-bit words scaled to the bits
/// that they use. That is the frame in place, except for a colour of YUV or of a mosaic, for the luma of
/// 16-bit colour, and for transparency: those are worked out in memory that the filter keeps.
class GreyFilter {
 public:
  explicit GreyFilter(Channel channel) : channel_(channel) {}

  /// Valid as long as the frame is, and until the next call. Throws Error when `part` is not inside the
  /// frame, or a colour is asked of YUV without its chroma.
  Luma apply(const FrameView& frame, const Rect& part);

 private:
  Luma filter_rgb(const FrameView& frame);
  Luma filter_mosaic(const FrameView& frame);
  Luma filter_yuv(const FrameView& frame);

  Channel channel_;
  std::vector<std::uint8_t> grey_;
  std::vector<std::uint8_t> mosaic_;
  /// What the chroma adds to the luma along one row: for each sample, and for each pixel.
  std::vector<std::int16_t> sample_tints_;
  std::vector<std::int16_t> pixel_tints_;
};

}  // namespace scan39::detail
