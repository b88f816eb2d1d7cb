#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <vector>

#include "picture/header.hpp"

// A decoded picture is grey, grey and alpha, BGR or BGRA, of any depth.
namespace scan39::detail {

/// As the file has them, or converted to 8 bits.
enum class Colours { stored, grey, bgr };

/// These three give an empty picture for a damaged file. The commonest kinds have decoders of their own
/// because OpenCV's take long to load.
cv::Mat decode_with_opencv(const Bytes& file, Colours colours);
cv::Mat decode_jpeg(const Bytes& file, Colours colours);
cv::Mat decode_png(const Bytes& file);
/// For a camera's frame: empty also where pixels are missing or out of step.
cv::Mat decode_whole_jpeg(const Bytes& file, Colours colours);

// The others are for the files that OpenCV refuses or garbles. Each throws Error, also when this build lacks
// its library.

/// The first page.
cv::Mat decode_tiff(const Bytes& file);

/// The first frame.
cv::Mat decode_gif(const Bytes& file);
cv::Mat decode_webp_animation(const Bytes& file);

/// The primary picture of a HEIC or AVIF file, upright.
PageHeader read_heif_header(const Bytes& file);
cv::Mat decode_heif(const Bytes& file);

/// Whether all pixels come before the end marker.
bool jpeg_is_whole(const Bytes& file);

/// Nothing that the file refers to is loaded.
PageHeader read_svg_header(const Bytes& file);
cv::Mat decode_svg(const Bytes& file, const PageHeader& header);

/// At the usual resolution, which may be past the limits.
std::vector<PageHeader> read_pdf_headers(const Bytes& file);
/// For such a page, a resolution within them.
PageHeader fit_pdf_page(const Bytes& file, int page, const PageHeader& header);
/// The resolution of the page's finest image, where that is worth drawing it again.
std::optional<PageHeader> refine_pdf_page(const Bytes& file, int page, const PageHeader& header);
/// As a Netpbm file. `page` counts from 0.
std::vector<std::uint8_t> render_pdf_page(const Bytes& file, int page, const PageHeader& header, bool colour);

}  // namespace scan39::detail
