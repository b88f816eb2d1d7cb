// What stands in for the decoders whose libraries this build lacks.

#include "picture/decoders.hpp"

namespace scan39::detail {
namespace {

[[noreturn, maybe_unused]] void refuse_without(const std::string& kind, const std::string& package) {
  refuse_file(kind + " needs a library that scan39 was built without: install it (on Debian, " + package +
              ") and build scan39 again");
}

}  // namespace

#ifndef SCAN39_HAS_TIFF
cv::Mat decode_tiff(const Bytes& /*file*/) { refuse_without("this kind of TIFF", "libtiff-dev"); }
#endif

#ifndef SCAN39_HAS_GIF
cv::Mat decode_gif(const Bytes& /*file*/) { refuse_without("GIF", "libgif-dev"); }
#endif

#ifndef SCAN39_HAS_WEBP
cv::Mat decode_webp_animation(const Bytes& /*file*/) { refuse_without("animated WebP", "libwebp-dev"); }
#endif

#ifndef SCAN39_HAS_HEIF
PageHeader read_heif_header(const Bytes& /*file*/) { refuse_without("HEIC or AVIF", "libheif-dev"); }
cv::Mat decode_heif(const Bytes& /*file*/) { refuse_without("HEIC or AVIF", "libheif-dev"); }
#endif

#ifndef SCAN39_HAS_SVG
PageHeader read_svg_header(const Bytes& /*file*/) { refuse_without("SVG", "librsvg2-dev"); }
cv::Mat decode_svg(const Bytes& /*file*/, const PageHeader& /*header*/) {
  refuse_without("SVG", "librsvg2-dev");
}
#endif

#ifndef SCAN39_HAS_PNG
cv::Mat decode_png(const Bytes& file) { return decode_with_opencv(file, Colours::stored); }
#endif

#ifndef SCAN39_HAS_JPEG
cv::Mat decode_jpeg(const Bytes& file, Colours colours) { return decode_with_opencv(file, colours); }
cv::Mat decode_whole_jpeg(const Bytes& file, Colours colours) { return decode_with_opencv(file, colours); }

bool jpeg_is_whole(const Bytes& /*file*/) {
  refuse_without("the file is truncated, and to tell whether its pixels are whole", "libjpeg-dev");
}
#endif

}  // namespace scan39::detail
