#include "capture/unpack.hpp"

#include <algorithm>
#include <array>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace scan39::detail {
namespace {

/// A layout in which the luma can be read in place.
struct Native {
  std::string_view fourcc;
  int type;
  PixelFormat format;
  /// Whether chroma planes follow, half as large as the luma's.
  bool planar;
  /// The cv::ColorConversionCodes to BGR.
  int to_bgr;
};

/// Without a fourcc, the first that fits the matrix is taken.
constexpr std::array<Native, 14> kNatives{{
    {"GREY", CV_8UC1, PixelFormat::grey8, false, cv::COLOR_GRAY2BGR},
    {"Y16 ", CV_16UC1, PixelFormat::grey16, false, cv::COLOR_GRAY2BGR},
    {"Y12 ", CV_16UC1, PixelFormat::grey12, false, cv::COLOR_GRAY2BGR},
    {"Y10 ", CV_16UC1, PixelFormat::grey10, false, cv::COLOR_GRAY2BGR},
    {"YUYV", CV_8UC2, PixelFormat::yuyv, false, cv::COLOR_YUV2BGR_YUYV},
    {"UYVY", CV_8UC2, PixelFormat::uyvy, false, cv::COLOR_YUV2BGR_UYVY},
    {"YU12", CV_8UC1, PixelFormat::i420, true, cv::COLOR_YUV2BGR_I420},
    {"YV12", CV_8UC1, PixelFormat::i420, true, cv::COLOR_YUV2BGR_YV12},
    {"NV12", CV_8UC1, PixelFormat::nv12, true, cv::COLOR_YUV2BGR_NV12},
    {"NV21", CV_8UC1, PixelFormat::nv21, true, cv::COLOR_YUV2BGR_NV21},
    {"BGR3", CV_8UC3, PixelFormat::bgr, false, -1},
    {"AR24", CV_8UC4, PixelFormat::bgra, false, cv::COLOR_BGRA2BGR},
    {"XR24", CV_8UC4, PixelFormat::bgra, false, cv::COLOR_BGRA2BGR},
    {"BA81", CV_8UC1, PixelFormat::bayer_bggr, false, cv::COLOR_BayerRG2BGR},
}};

int rows_of(const Native& native, cv::Size size) { return native.planar ? size.height * 3 / 2 : size.height; }

/// Some back ends give a frame as one row of bytes. Empty when they are too few.
cv::Mat shaped(const cv::Mat& bytes, const Native& native, cv::Size size) {
  const int rows = rows_of(native, size);
  const std::size_t needed = static_cast<std::size_t>(rows) * size.width * CV_ELEM_SIZE(native.type);
  if (rows <= 0 || size.width <= 0 || bytes.total() < needed) return {};
  return cv::Mat(rows, size.width, native.type, bytes.data).clone();
}

const Native* native_of(const cv::Mat& pixels, const Layout& layout) {
  const bool planar = pixels.rows != layout.size.height && pixels.rows == layout.size.height * 3 / 2;
  const Native* first = nullptr;
  for (const Native& native : kNatives) {
    if (native.type != pixels.type() || native.planar != planar) continue;
    if (native.fourcc == layout.fourcc) return &native;
    if (first == nullptr) first = &native;
  }
  return first;
}

cv::Mat expanded(const cv::Mat& delivered, const Layout& layout, bool colour) {
  if (delivered.rows == 1 && delivered.type() == CV_8UC1 && layout.size.height != 1) {
    const auto* named = std::ranges::find(kNatives, layout.fourcc, &Native::fourcc);
    if (named != kNatives.end()) return shaped(delivered, *named, layout.size);
    return cv::imdecode(delivered, colour ? cv::IMREAD_COLOR : cv::IMREAD_GRAYSCALE);
  }
  if (delivered.depth() != CV_16U || (delivered.channels() == 1 && !colour)) return delivered;
  cv::Mat bytes;
  delivered.convertTo(bytes, CV_8U, 255.0 / 65'535);
  return bytes;
}

}  // namespace

bool can_unpack(std::string_view fourcc) {
  return fourcc == "MJPG" || fourcc == "JPEG" || std::ranges::count(kNatives, fourcc, &Native::fourcc) > 0;
}

bool unpack(const cv::Mat& delivered, const Layout& layout, bool colour, CapturedFrame& frame) {
  try {
    const cv::Mat pixels = expanded(delivered, layout, colour);
    const Native* native = pixels.empty() ? nullptr : native_of(pixels, layout);
    if (native == nullptr) return false;
    if (colour && native->format != PixelFormat::bgr) {
      frame.pixels.release();
      cv::cvtColor(pixels, frame.pixels, native->to_bgr);
      frame.format = PixelFormat::bgr;
    } else {
      frame.pixels = native->planar ? pixels.rowRange(0, layout.size.height) : pixels;
      frame.format = native->format;
    }
    return true;
  } catch (const cv::Exception&) {
    return false;
  }
}

}  // namespace scan39::detail
