#include "scan39/frame.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "image/pixel_layout.hpp"
#include "scan39/error.hpp"
#include "scan39/limits.hpp"

namespace scan39 {
namespace {

using detail::Family;
using detail::layout_of;

[[noreturn]] void refuse(const std::string& cause) { throw Error(ErrorCode::invalid_argument, cause); }

std::string size_text(int width, int height) {
  return std::to_string(width) + " x " + std::to_string(height);
}

/// Bytes from the lowest address that is read to just past the highest.
std::int64_t extent(const FrameView& frame) {
  return std::abs(frame.row_stride()) * std::int64_t{frame.height() - 1} +
         std::abs(frame.pixel_stride()) * std::int64_t{frame.width() - 1} + bytes_per_pixel(frame.format());
}

/// That of yuyv and uyvy. Mirrored or thinned rows no longer show which bytes are U and which V.
Chroma packed_chroma(const FrameView& frame) {
  if (layout_of(frame.format()).family != Family::packed_yuv || frame.pixel_stride() != 2 ||
      frame.width() < 2)
    return {};
  const std::uint8_t* u = frame.data() + (frame.format() == PixelFormat::yuyv ? 1 : 0);
  return {u, u + 2, frame.width() / 2, frame.height(), frame.row_stride(), 4, 2, 1};
}

/// The chroma planes that follow a luma plane in `buffer`, if there is room for them.
Chroma following_chroma(const FrameView& frame, std::span<const std::uint8_t> buffer) {
  const PixelFormat format = frame.format();
  const int share = format == PixelFormat::nv24 ? 1 : 2;
  const int width = (frame.width() + share - 1) / share;
  const int height = (frame.height() + share - 1) / share;
  const std::ptrdiff_t step = format == PixelFormat::i420 ? 1 : 2;
  const std::ptrdiff_t row_stride = (frame.row_stride() + share - 1) / share * step;
  std::ptrdiff_t u = frame.row_stride() * frame.height();
  std::ptrdiff_t v = u + (format == PixelFormat::i420 ? row_stride * height : 1);
  if (v + row_stride * (height - 1) + step * (width - 1) >= std::ssize(buffer)) return {};
  if (format == PixelFormat::nv21) std::swap(u, v);
  return {&buffer[u], &buffer[v], width, height, row_stride, step, share, share};
}

Chroma cropped_chroma(Chroma chroma, const Rect& part) {
  if (chroma.u == nullptr) return chroma;
  const int left = std::min(part.x / chroma.across, chroma.width - 1);
  const int top = std::min(part.y / chroma.down, chroma.height - 1);
  const std::ptrdiff_t offset = top * chroma.row_stride + left * chroma.sample_stride;
  chroma.u += offset;
  chroma.v += offset;
  chroma.width = std::min(chroma.width - left, (part.width + chroma.across - 1) / chroma.across);
  chroma.height = std::min(chroma.height - top, (part.height + chroma.down - 1) / chroma.down);
  return chroma;
}

/// The order of a mosaic as it is seen from the corner of `part`.
PixelFormat cropped_format(PixelFormat format, const Rect& part) {
  const detail::PixelLayout& whole = layout_of(format);
  if (whole.family != Family::mosaic) return format;
  const int red = whole.red ^ (part.x % 2) ^ (part.y % 2 * 2);
  const auto shifted = std::ranges::find_if(detail::kPixelLayouts, [&](const detail::PixelLayout& other) {
    return other.family == Family::mosaic && other.deep == whole.deep && other.red == red;
  });
  return static_cast<PixelFormat>(shifted - detail::kPixelLayouts.begin());
}

}  // namespace

const detail::PixelLayout& detail::layout_of(PixelFormat format) {
  const auto index = static_cast<std::size_t>(format);
  if (index >= kPixelLayouts.size())
    refuse("unknown pixel format " + std::to_string(static_cast<int>(format)));
  return kPixelLayouts[index];
}

std::string_view to_string(PixelFormat format) { return layout_of(format).name; }

int bytes_per_pixel(PixelFormat format) { return layout_of(format).bytes; }

PixelFormat parse_pixel_format(std::string_view name) {
  std::string known;
  for (std::size_t i = 0; i < detail::kPixelLayouts.size(); ++i) {
    const detail::PixelLayout& layout = detail::kPixelLayouts[i];
    if (!name.empty() && (name == layout.name || std::ranges::count(layout.ros_encodings, name) > 0))
      return static_cast<PixelFormat>(i);
    known += std::string(layout.name) + ", ";
  }
  refuse("unknown pixel format '" + std::string(name) + "': use " + known +
         "or a ROS encoding of one of them");
}

FrameView::FrameView(const void* data, int width, int height, PixelFormat format, std::ptrdiff_t row_stride,
                     std::ptrdiff_t pixel_stride)
    : data_(static_cast<const std::uint8_t*>(data)),
      width_(width),
      height_(height),
      format_(format),
      row_stride_(row_stride),
      pixel_stride_(pixel_stride) {
  const int bytes = bytes_per_pixel(format);
  if (width <= 0 || height <= 0) refuse("frame size " + size_text(width, height) + " is empty");
  if (data == nullptr) refuse("frame data is null");
  if (width > limits::kMaxFrameSide || height > limits::kMaxFrameSide ||
      std::int64_t{width} * height > limits::kMaxFramePixels) {
    throw Error(ErrorCode::limit_exceeded, "frame size " + size_text(width, height) +
                                               " is past the limit of " +
                                               std::to_string(limits::kMaxFrameSide) + " pixels a side and " +
                                               std::to_string(limits::kMaxFramePixels) + " in all");
  }
  const auto refuse_span = [] {
    throw Error(ErrorCode::limit_exceeded, "the frame's strides span more than the limit of " +
                                               std::to_string(limits::kMaxFrameBytes) + " bytes");
  };
  for (const std::ptrdiff_t stride : {row_stride, pixel_stride}) {
    if (stride < -limits::kMaxFrameBytes || stride > limits::kMaxFrameBytes) refuse_span();
  }
  if (pixel_stride_ == 0) pixel_stride_ = bytes;
  if (row_stride_ == 0) row_stride_ = std::abs(pixel_stride_) * width;
  const std::int64_t row_step = std::abs(row_stride_);
  const std::int64_t pixel_step = std::abs(pixel_stride_);
  if (pixel_step < bytes) {
    refuse("pixel stride " + std::to_string(pixel_stride_) + " is less than the " + std::to_string(bytes) +
           " bytes of a pixel");
  }
  const std::int64_t row_bytes = pixel_step * (width - 1) + bytes;
  const bool transposed = row_step >= bytes && pixel_step >= row_step * (height - 1) + bytes;
  if (row_step < row_bytes && !transposed) {
    refuse("row stride " + std::to_string(row_stride_) + " is less than the " + std::to_string(row_bytes) +
           " bytes of a row");
  }
  if (extent(*this) > limits::kMaxFrameBytes) refuse_span();
  chroma_ = packed_chroma(*this);
}

FrameView::FrameView(std::span<const std::uint8_t> buffer, int width, int height, PixelFormat format,
                     std::ptrdiff_t row_stride)
    : FrameView(buffer.data(), width, height, format, row_stride) {
  if (static_cast<std::int64_t>(buffer.size()) < extent(*this)) {
    refuse("buffer of " + std::to_string(buffer.size()) + " bytes is too short: a " +
           size_text(width, height) + " " + std::string(to_string(format)) + " frame needs " +
           std::to_string(extent(*this)));
  }
  if (row_stride < 0) {
    data_ -= row_stride * (height - 1);
    chroma_ = packed_chroma(*this);
  } else if (layout_of(format).family == Family::planar_yuv) {
    chroma_ = following_chroma(*this, buffer);
  }
}

FrameView FrameView::with_chroma(const Chroma& chroma) const {
  const detail::PixelLayout& layout = layout_of(format_);
  if (layout.deep || layout.family == Family::rgb || layout.family == Family::mosaic)
    refuse("a " + std::string(layout.name) + " frame has no chroma planes");
  if (chroma.u == nullptr || chroma.v == nullptr) refuse("a chroma plane is null");
  for (const int share : {chroma.across, chroma.down}) {
    if (share != 1 && share != 2 && share != 4)
      refuse("a chroma sample serves 1, 2 or 4 pixels, not " + std::to_string(share));
  }
  if (chroma.width < std::max(1, width_ / chroma.across) ||
      chroma.height < std::max(1, height_ / chroma.down)) {
    refuse("chroma planes of " + size_text(chroma.width, chroma.height) + " are too small for a " +
           size_text(width_, height_) + " frame");
  }
  if (chroma.row_stride == 0 || chroma.sample_stride == 0) refuse("a chroma stride is 0");
  // Each plane must hold as a frame of its own.
  static_cast<void>(FrameView(chroma.u, chroma.width, chroma.height, PixelFormat::grey8, chroma.row_stride,
                              chroma.sample_stride));
  FrameView coloured = *this;
  coloured.chroma_ = cropped_chroma(chroma, {0, 0, width_, height_});
  return coloured;
}

FrameView FrameView::with_roi(const Rect& part) const {
  detail::require_inside(part, width_, height_);
  FrameView limited = *this;
  limited.roi_ = part;
  return limited;
}

FrameView FrameView::with_token(std::uint64_t token) const noexcept {
  FrameView marked = *this;
  marked.token_ = token;
  return marked;
}

FrameView FrameView::crop(const Rect& part) const {
  detail::require_inside(part, width_, height_);
  FrameView cropped = *this;
  cropped.data_ += part.y * row_stride_ + part.x * pixel_stride_;
  cropped.width_ = part.width;
  cropped.height_ = part.height;
  cropped.format_ = cropped_format(format_, part);
  cropped.chroma_ = cropped_chroma(chroma_, part);
  cropped.roi_.reset();
  return cropped;
}

void detail::require_inside(const Rect& part, int width, int height) {
  if (part.x < 0 || part.y < 0 || part.width <= 0 || part.height <= 0 || part.width > width - part.x ||
      part.height > height - part.y) {
    refuse("region of interest " + std::to_string(part.x) + "," + std::to_string(part.y) + "," +
           std::to_string(part.width) + "," + std::to_string(part.height) + " is not inside the " +
           size_text(width, height) + " frame");
  }
}

}  // namespace scan39
