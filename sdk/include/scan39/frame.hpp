#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "scan39/export.hpp"
#include "scan39/geometry.hpp"

namespace scan39 {

/// How a frame's pixels lie in memory. Channels are named in the order of their bytes.
enum class PixelFormat {
  grey8,
  grey10,  ///< The low 10 bits of a 16-bit word in the processor's byte order.
  grey12,  ///< The low 12 bits, likewise.
  grey16,  ///< Up to 16 bits, at either end of the word: the reader scales by the brightest pixel.
  nv12,    ///< Of nv12, nv21, i420 and nv24 the luma plane is enough, unless a Channel is asked for.
  nv21,
  i420,
  yuyv,
  uyvy,
  rgb,
  bgr,
  rgba,  ///< In these four, a drawing on a transparent ground is read as if on paper.
  bgra,
  argb,
  abgr,
  bayer_rggb,  ///< 8-bit mosaics.
  bayer_bggr,
  bayer_grbg,
  bayer_gbrg,
  rgb16,  ///< From here to bayer_gbrg16, each sample is a word as in grey16.
  bgr16,
  rgba16,
  bgra16,
  bayer_rggb16,
  bayer_bggr16,
  bayer_grbg16,
  bayer_gbrg16,
  nv24,
};

/// What is read of a colour frame. A grey frame is the same in all of them.
enum class Channel { luma, red, green, blue };

SCAN39_API std::string_view to_string(Channel channel);

/// Takes an enumerator's name. Throws Error.
SCAN39_API Channel parse_channel(std::string_view name);

/// The enumerator's name.
SCAN39_API std::string_view to_string(PixelFormat format);

/// Takes an enumerator's name or a ROS sensor_msgs encoding such as "mono8" or "bgr8". Throws Error.
SCAN39_API PixelFormat parse_pixel_format(std::string_view name);

/// Bytes that one pixel takes in the first plane.
SCAN39_API int bytes_per_pixel(PixelFormat format);

/// The colour of a YUV frame: two planes of bytes, which may be interleaved with each other or with the luma.
struct Chroma {
  /// The top left sample of each plane.
  const std::uint8_t* u = nullptr;
  const std::uint8_t* v = nullptr;
  /// Samples in a row, and rows.
  int width = 0;
  int height = 0;
  /// Bytes from one row, or sample, to the next.
  std::ptrdiff_t row_stride = 0;
  std::ptrdiff_t sample_stride = 1;
  /// How many pixels of a row, and how many rows, share a sample: 1, 2 or 4.
  int across = 2;
  int down = 2;
};

/// Borrowed pixels, read in place and never written. They must outlive every call that is given the view.
/// The constructors throw Error for null data, a wrong size or stride, or a frame past the limits.
class SCAN39_API FrameView {
 public:
  /// `data` is the top left pixel. The strides are bytes from one row, or pixel, to the next. 0 means
  /// tightly packed, and either may be negative.
  FrameView(const void* data, int width, int height, PixelFormat format = PixelFormat::grey8,
            std::ptrdiff_t row_stride = 0, std::ptrdiff_t pixel_stride = 0);

  /// The same, and checks that `buffer` holds every pixel that is read. With a negative `row_stride` it
  /// starts with the bottom row.
  /// Where it is long enough, chroma planes are taken to follow the luma plane without a gap.
  FrameView(std::span<const std::uint8_t> buffer, int width, int height,
            PixelFormat format = PixelFormat::grey8, std::ptrdiff_t row_stride = 0);

  /// The same pixels as the luma of a YUV frame whose colour lies at `chroma`. Throws Error when that is
  /// malformed, or the frame is RGB, a mosaic or of 16 bits.
  [[nodiscard]] FrameView with_chroma(const Chroma& chroma) const;

  /// The same frame, of which only `part` is searched, in place of ReaderOptions::roi. Corners stay in the
  /// frame's coordinates. Throws Error unless it lies inside.
  [[nodiscard]] FrameView with_roi(const Rect& part) const;

  /// The same frame with a number of the caller's, such as an encoder's position or the index of a buffer. A
  /// stream hands it back in the frame's result.
  [[nodiscard]] FrameView with_token(std::uint64_t token) const noexcept;

  /// A part of the frame, with coordinates of its own and no with_roi(). Throws Error unless it lies inside.
  [[nodiscard]] FrameView crop(const Rect& part) const;

  [[nodiscard]] const std::uint8_t* data() const noexcept { return data_; }
  [[nodiscard]] int width() const noexcept { return width_; }
  [[nodiscard]] int height() const noexcept { return height_; }
  [[nodiscard]] PixelFormat format() const noexcept { return format_; }
  [[nodiscard]] std::ptrdiff_t row_stride() const noexcept { return row_stride_; }
  [[nodiscard]] std::ptrdiff_t pixel_stride() const noexcept { return pixel_stride_; }
  /// Its pointers are null where the frame has none, or its place is not known.
  [[nodiscard]] const Chroma& chroma() const noexcept { return chroma_; }
  [[nodiscard]] const std::optional<Rect>& roi() const noexcept { return roi_; }
  [[nodiscard]] std::uint64_t token() const noexcept { return token_; }

 private:
  const std::uint8_t* data_;
  int width_;
  int height_;
  PixelFormat format_;
  std::ptrdiff_t row_stride_;
  std::ptrdiff_t pixel_stride_;
  Chroma chroma_;
  std::optional<Rect> roi_;
  std::uint64_t token_ = 0;
};

}  // namespace scan39
