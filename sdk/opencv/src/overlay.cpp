#include "scan39/overlay.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <string>

#include "scan39/error.hpp"

namespace scan39 {
namespace {

constexpr int kFont = cv::FONT_HERSHEY_SIMPLEX;
/// OpenCV draws at fractions of a pixel when coordinates carry this many binary places.
constexpr int kFractionBits = 4;
/// The canvas's longer side, in pixels, up to which lines and letters keep their least size.
constexpr double kPlainCanvasSide = 1100;

double magnification(const cv::Mat& canvas) {
  if (canvas.empty() || canvas.depth() != CV_8U) {
    throw Error(ErrorCode::invalid_argument, "the canvas must be an 8-bit cv::Mat that is not empty");
  }
  return std::max(1.0, std::max(canvas.cols, canvas.rows) / kPlainCanvasSide);
}

/// OpenCV's (0, 0) is the centre of the first pixel.
cv::Point fixed_point(Point point) {
  return {cvRound((point.x - 0.5F) * (1 << kFractionBits)), cvRound((point.y - 0.5F) * (1 << kFractionBits))};
}

void draw_outline(cv::Mat& canvas, const Corners& corners, const cv::Scalar& colour, int thickness) {
  std::array<cv::Point, 4> points;
  std::ranges::transform(corners, points.begin(), fixed_point);
  cv::polylines(canvas, points, true, colour, thickness, cv::LINE_AA, kFractionBits);
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    shown += byte >= ' ' && byte <= '~' ? std::string(1, letter) : cv::format("\\x%02X", byte);
  }
  return shown;
}

/// Dark letters on a plate whose bottom centre is as near to `anchor` as the canvas allows.
void draw_caption(cv::Mat& canvas, const std::string& text, cv::Point anchor, const cv::Scalar& colour) {
  const double scale = magnification(canvas);
  const double font_scale = 0.55 * scale;
  const int thickness = cvRound(scale);
  const int padding = cvRound(5 * scale);
  const cv::Size size =
      cv::getTextSize(text, kFont, font_scale, thickness, nullptr) + cv::Size(2 * padding, 2 * padding);
  const cv::Point corner(std::max(0, std::min(anchor.x - size.width / 2, canvas.cols - size.width)),
                         std::max(0, std::min(anchor.y - size.height - padding, canvas.rows - size.height)));
  cv::rectangle(canvas, cv::Rect(corner, size), colour, cv::FILLED);
  cv::putText(canvas, text, corner + cv::Point(padding, size.height - padding - 1), kFont, font_scale,
              cv::Scalar(0, 0, 0, 255), thickness, cv::LINE_AA);
}

}  // namespace

void draw_label(cv::Mat& canvas, const Corners& corners, std::string_view caption, const cv::Scalar& colour) {
  const int thickness = cvRound(2 * magnification(canvas));
  draw_outline(canvas, corners, colour, thickness);
  cv::circle(canvas, fixed_point(corners[0]), (5 * thickness / 2) << kFractionBits, colour, cv::FILLED,
             cv::LINE_AA, kFractionBits);
  if (caption.empty()) return;
  const float top = std::ranges::min(corners, {}, &Point::y).y;
  draw_caption(canvas, printable(caption), {cvRound((corners[0].x + corners[2].x) / 2), cvRound(top)},
               colour);
}

void draw_symbols(cv::Mat& canvas, std::span<const Symbol> symbols) {
  const cv::Scalar green(90, 220, 70, 255);
  for (const Symbol& symbol : symbols) {
    draw_label(canvas, symbol.corners, symbol.control_function ? symbol.raw : symbol.text, green);
  }
}

void draw_trace(cv::Mat& canvas, const Trace& trace) {
  const cv::Scalar blue(255, 170, 40, 255);
  const cv::Scalar magenta(220, 60, 255, 255);
  const int thickness = cvRound(magnification(canvas));
  for (const Corners& region : trace.regions) draw_outline(canvas, region, blue, thickness);
  for (const auto& [from, to] : trace.scanlines) {
    cv::line(canvas, fixed_point(from), fixed_point(to), magenta, thickness, cv::LINE_AA, kFractionBits);
  }
}

}  // namespace scan39
