#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <opencv2/core/mat.hpp>
#include <vector>

#include "scan39/export.hpp"
#include "scan39/frame.hpp"

namespace scan39 {

/// A PNG, JPEG, TIFF, WebP, HEIC, AVIF, GIF, BMP, JPEG 2000, Netpbm, SVG or PDF file, decoded a page at a
/// time. For PDF it runs poppler's programs. One thread may use a Picture at a time. Errors name the cause
/// and leave the file's name to the caller.
class SCAN39_OPENCV_API Picture {
 public:
  /// Four pixels for the usual narrow element of a quarter millimetre. A4 then has 15 megapixels.
  static constexpr double kUsualDpi = 400;

  /// Throws Error with ErrorCode::io for a file that is missing, empty, truncated or of another kind.
  explicit Picture(const std::filesystem::path& path);
  /// The same for a file's bytes.
  explicit Picture(std::vector<std::uint8_t> bytes);
  Picture(Picture&& other) noexcept;
  Picture& operator=(Picture&& other) noexcept;
  ~Picture();

  /// 1, or more for TIFF and PDF. Thumbnails and the later frames of an animation are not counted.
  [[nodiscard]] int page_count() const noexcept;

  /// A page, counted from 0, as CV_8UC1: upright by its EXIF orientation, with transparency filled in and
  /// 10, 12 or 14 bits that are stored in 16 brought to the full range. Throws Error when it is damaged, and
  /// before any decoding when its header claims a size past limits.hpp.
  [[nodiscard]] cv::Mat decode(int page = 0);
  /// The same for one channel of a colour picture.
  [[nodiscard]] cv::Mat decode(int page, Channel channel);

  /// The pixels an inch with which decode() draws a page of PDF or SVG: kUsualDpi, unless the page is too
  /// large for that or was refined. 0 for other files.
  [[nodiscard]] double dpi(int page = 0);
  /// Has a PDF page drawn as finely as its images are, from now on. False where that would gain nothing. It
  /// is for a page on which nothing was read.
  bool refine(int page = 0);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace scan39
