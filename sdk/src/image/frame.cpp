#include "scan39/frame.hpp"

#include <array>
#include <cstdlib>
#include <string>

#include "scan39/error.hpp"
#include "scan39/limits.hpp"

namespace scan39 {
namespace {

struct FormatFacts {
  std::string_view name;
  int bytes;
  std::array<std::string_view, 2> ros_encodings;
};

/// In the order of PixelFormat.
constexpr std::array<FormatFacts, 19> kFormats = {{
    {"grey8", 1, {"mono8", "8UC1"}},
    {"grey10", 2, {}},
    {"grey12", 2, {}},
    {"grey16", 2, {"mono16", "16UC1"}},
    {"nv12", 1, {}},
    {"nv21", 1, {"nv24"}},
    {"i420", 1, {}},
    {"yuyv", 2, {"yuv422_yuy2"}},
    {"uyvy", 2, {"yuv422"}},
    {"rgb", 3, {"rgb8"}},
    {"bgr", 3, {"bgr8", "8UC3"}},
    {"rgba", 4, {"rgba8"}},
    {"bgra", 4, {"bgra8", "8UC4"}},
    {"argb", 4, {}},
    {"abgr", 4, {}},
    {"bayer_rggb", 1, {"bayer_rggb8"}},
    {"bayer_bggr", 1, {"bayer_bggr8"}},
    {"bayer_grbg", 1, {"bayer_grbg8"}},
    {"bayer_gbrg", 1, {"bayer_gbrg8"}},
}};

[[noreturn]] void refuse(const std::string& cause) { throw Error(ErrorCode::invalid_argument, cause); }

const FormatFacts& facts(PixelFormat format) {
  const auto index = static_cast<std::size_t>(format);
  if (index >= kFormats.size()) refuse("unknown pixel format " + std::to_string(static_cast<int>(format)));
  return kFormats[index];
}

std::string size_text(int width, int height) {
  return std::to_string(width) + " x " + std::to_string(height);
}

/// Bytes from the lowest address that is read to just past the highest.
std::int64_t extent(const FrameView& frame) {
  return std::abs(frame.row_stride()) * std::int64_t{frame.height() - 1} +
         std::abs(frame.pixel_stride()) * std::int64_t{frame.width() - 1} + bytes_per_pixel(frame.format());
}

}  // namespace

std::string_view to_string(PixelFormat format) { return facts(format).name; }

int bytes_per_pixel(PixelFormat format) { return facts(format).bytes; }

PixelFormat parse_pixel_format(std::string_view name) {
  std::string known;
  for (std::size_t i = 0; i < kFormats.size(); ++i) {
    const auto& [own, bytes, ros] = kFormats[i];
    if (!name.empty() && (name == own || name == ros[0] || name == ros[1]))
      return static_cast<PixelFormat>(i);
    known += std::string(own) + ", ";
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
}

FrameView::FrameView(std::span<const std::uint8_t> buffer, int width, int height, PixelFormat format,
                     std::ptrdiff_t row_stride)
    : FrameView(buffer.data(), width, height, format, row_stride) {
  if (row_stride < 0) refuse("row stride " + std::to_string(row_stride) + " leads out of the buffer");
  if (static_cast<std::int64_t>(buffer.size()) < extent(*this)) {
    refuse("buffer of " + std::to_string(buffer.size()) + " bytes is too short: a " +
           size_text(width, height) + " " + std::string(to_string(format)) + " frame needs " +
           std::to_string(extent(*this)));
  }
}

}  // namespace scan39
