#include <algorithm>
#include <csetjmp>
#include <cstdio>
#include <opencv2/imgproc.hpp>

#include "picture/decoders.hpp"
#include "scan39/limits.hpp"

// It needs <cstdio> first.
#include <jpeglib.h>
// It needs <jpeglib.h> first.
#include <jerror.h>

namespace scan39::detail {
namespace {

/// A file may be cut just where a scan ends, so each component must have had all of its scans.
bool has_all_scans(const jpeg_decompress_struct& jpeg) {
  for (int component = 0; component < jpeg.num_components; ++component) {
    if (jpeg.comp_info[component].quant_table == nullptr) return false;
    const auto lacks_bits = [](int missing) { return missing != 0; };
    if (jpeg.progressive_mode && std::ranges::any_of(jpeg.coef_bits[component], lacks_bits)) return false;
  }
  return true;
}

/// Data that runs out or is damaged is only a warning to libjpeg. These are the warnings that count as
/// failures.
enum class Fatal { none, lost_pixels, all };

/// Cameras leave out the end marker and put in bytes of their own, which harms no pixel.
void fail_for_lost_pixels(j_common_ptr warned, int level) {
  const int code = warned->err->msg_code;
  if (level < 0 && (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
    warned->err->error_exit(warned);
}

/// libjpeg leaves by a jump when it fails, so no step of `read` may hold anything that needs a destructor.
class Decompressor {
 public:
  explicit Decompressor(Fatal fatal) {
    jpeg_.err = jpeg_std_error(&errors_);
    jpeg_.client_data = &escape_;
    errors_.error_exit = [](j_common_ptr failed) {
      std::longjmp(*static_cast<std::jmp_buf*>(failed->client_data), 1);
    };
    errors_.output_message = [](j_common_ptr /*warned*/) {};
    if (fatal == Fatal::lost_pixels) errors_.emit_message = fail_for_lost_pixels;
    if (fatal != Fatal::all) return;
    errors_.emit_message = [](j_common_ptr warned, int level) {
      if (level < 0) warned->err->error_exit(warned);
    };
  }
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;
  ~Decompressor() { jpeg_destroy_decompress(&jpeg_); }

  /// Reads the header, and returns what `read` makes of the rest, or false if libjpeg fails.
  bool run(const Bytes& file, const auto& read) {
    if (setjmp(escape_) != 0) return false;
    jpeg_create_decompress(&jpeg_);
    jpeg_mem_src(&jpeg_, file.data(), file.size());
    jpeg_read_header(&jpeg_, TRUE);
    return read(jpeg_);
  }

 private:
  jpeg_error_mgr errors_{};
  jpeg_decompress_struct jpeg_{};
  std::jmp_buf escape_{};
};

bool read_pixels(jpeg_decompress_struct& jpeg, Colours colours, cv::Mat& picture) {
  if (std::int64_t{jpeg.image_width} * jpeg.image_height > limits::kMaxFramePixels) return false;
  const bool is_grey = colours == Colours::grey || (colours == Colours::stored && jpeg.num_components == 1);
  jpeg.out_color_space = is_grey ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_start_decompress(&jpeg);
  picture.create(static_cast<int>(jpeg.output_height), static_cast<int>(jpeg.output_width),
                 is_grey ? CV_8UC1 : CV_8UC3);
  for (int y = 0; y < picture.rows; ++y) {
    JSAMPROW row = picture.ptr(y);
    if (jpeg_read_scanlines(&jpeg, &row, 1) != 1) return false;
  }
  return true;
}

cv::Mat decode(const Bytes& file, Colours colours, Fatal fatal) {
  cv::Mat picture;
  if (!Decompressor(fatal).run(
          file, [&](jpeg_decompress_struct& jpeg) { return read_pixels(jpeg, colours, picture); }))
    return {};
  if (picture.channels() == 3) cv::cvtColor(picture, picture, cv::COLOR_RGB2BGR);
  return picture;
}

}  // namespace

bool jpeg_is_whole(const Bytes& file) {
  return Decompressor(Fatal::all).run(file, [](jpeg_decompress_struct& jpeg) {
    // Arithmetic coding may end early by design, so it gives no warning.
    return !jpeg.arith_code && jpeg_read_coefficients(&jpeg) != nullptr && has_all_scans(jpeg);
  });
}

cv::Mat decode_jpeg(const Bytes& file, Colours colours) {
  const cv::Mat picture = decode(file, colours, Fatal::none);
  // What libjpeg does not convert, such as CMYK, is left to OpenCV.
  return picture.empty() ? decode_with_opencv(file, colours) : picture;
}

cv::Mat decode_whole_jpeg(const Bytes& file, Colours colours) {
  return decode(file, colours, Fatal::lost_pixels);
}

}  // namespace scan39::detail
