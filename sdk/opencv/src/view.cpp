#include "scan39/view.hpp"

#include <opencv2/core/check.hpp>
#include <string>

#include "scan39/error.hpp"

namespace scan39 {
namespace {

[[noreturn]] void refuse(const std::string& cause) { throw Error(ErrorCode::invalid_argument, cause); }

std::string describe(const cv::Mat& mat) { return "a cv::Mat of type " + cv::typeToString(mat.type()); }

void require_picture(const cv::Mat& mat) {
  if (mat.empty()) refuse("the cv::Mat is empty");
  if (mat.dims != 2) refuse("the cv::Mat has " + std::to_string(mat.dims) + " dimensions, not 2");
}

PixelFormat usual_format(const cv::Mat& mat) {
  switch (mat.type()) {
    case CV_8UC1:
      return PixelFormat::grey8;
    case CV_16UC1:
      return PixelFormat::grey16;
    case CV_8UC3:
      return PixelFormat::bgr;
    case CV_8UC4:
      return PixelFormat::bgra;
    case CV_16UC3:
      return PixelFormat::bgr16;
    case CV_16UC4:
      return PixelFormat::bgra16;
    case CV_8UC2:
      refuse(describe(mat) + " may be yuyv or uyvy: name its pixel format");
    default:
      refuse(describe(mat) + " cannot be read: convert it to CV_8U or CV_16U with 1, 3 or 4 channels");
  }
}

bool is_planar(PixelFormat format) {
  return format == PixelFormat::nv12 || format == PixelFormat::nv21 || format == PixelFormat::i420 ||
         format == PixelFormat::nv24;
}

bool is_deep(PixelFormat format) {
  return format == PixelFormat::grey10 || format == PixelFormat::grey12 || format == PixelFormat::grey16 ||
         (format >= PixelFormat::rgb16 && format <= PixelFormat::bayer_gbrg16);
}

}  // namespace

FrameView view(const cv::Mat& mat) {
  require_picture(mat);
  return view(mat, usual_format(mat));
}

FrameView view(const cv::Mat& mat, PixelFormat format) {
  require_picture(mat);
  const std::string name(to_string(format));
  const int type = is_deep(format) ? CV_16UC(bytes_per_pixel(format) / 2) : CV_8UC(bytes_per_pixel(format));
  if (mat.type() != type)
    refuse(describe(mat) + " cannot hold " + name + ", which is " + cv::typeToString(type));
  if (is_planar(format) && mat.rows % 3 != 0) {
    refuse("a cv::Mat of " + std::to_string(mat.rows) + " rows cannot hold the planes of " + name +
           ": view a luma plane alone as grey8");
  }
  const auto stride = static_cast<std::ptrdiff_t>(mat.step[0]);
  if (!is_planar(format)) return {mat.data, mat.cols, mat.rows, format, stride};
  const int height = mat.rows / 3 * (format == PixelFormat::nv24 ? 1 : 2);
  // Only nv12 and nv21 have one row of chroma in each row of the matrix, so that padding does no harm.
  if (!mat.isContinuous() && format != PixelFormat::nv12 && format != PixelFormat::nv21)
    return {mat.data, mat.cols, height, format, stride};
  const std::span<const std::uint8_t> planes(mat.data, mat.step[0] * (mat.rows - 1) + mat.cols);
  return {planes, mat.cols, height, format, stride};
}

}  // namespace scan39
