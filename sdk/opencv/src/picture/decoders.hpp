#pragma once

#include <opencv2/core/mat.hpp>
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

std::vector<PageHeader> read_pdf_headers(const Bytes& file);
/// As a Netpbm file. `page` counts from 0.
std::vector<std::uint8_t> render_pdf_page(const Bytes& file, int page, const PageHeader& header, bool colour);

}  // namespace scan39::detail
