#include <png.h>

#include <bit>
#include <cstring>
#include <span>

#include "picture/decoders.hpp"

namespace scan39::detail {
namespace {

using Rest = std::span<const std::uint8_t>;

void read_bytes(png_structp png, png_bytep bytes, std::size_t count) {
  Rest& rest = *static_cast<Rest*>(png_get_io_ptr(png));
  if (count > rest.size()) png_error(png, "truncated");
  std::memcpy(bytes, rest.data(), count);
  rest = rest.subspan(count);
}

/// libpng leaves by a jump when it fails, so nothing here may need a destructor.
bool decode_into(png_structp png, png_infop info, cv::Mat& picture) {
  if (setjmp(png_jmpbuf(png)) != 0) return false;
  png_read_info(png, info);
  // A grey that is marked as transparent is read as that grey.
  if (png_get_color_type(png, info) == PNG_COLOR_TYPE_GRAY) {
    png_set_expand_gray_1_2_4_to_8(png);
  } else {
    png_set_expand(png);
  }
  png_set_bgr(png);
  if (std::endian::native == std::endian::little) png_set_swap(png);
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, info);
  picture.create(
      static_cast<int>(png_get_image_height(png, info)), static_cast<int>(png_get_image_width(png, info)),
      CV_MAKETYPE(png_get_bit_depth(png, info) == 16 ? CV_16U : CV_8U, png_get_channels(png, info)));
  for (int row = 0; row < passes * picture.rows; ++row)
    png_read_row(png, picture.ptr(row % picture.rows), nullptr);
  png_read_end(png, nullptr);
  return true;
}

struct Decompressor {
  Decompressor() = default;
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;
  ~Decompressor() { png_destroy_read_struct(&png, &info, nullptr); }

  png_structp png = png_create_read_struct(
      PNG_LIBPNG_VER_STRING, nullptr,
      [](png_structp failed, png_const_charp /*cause*/) { png_longjmp(failed, 1); },
      [](png_structp /*warned*/, png_const_charp /*warning*/) {});
  png_infop info = png_create_info_struct(png);
};

}  // namespace

cv::Mat decode_png(const Bytes& file) {
  const Decompressor decompressor;
  if (decompressor.info == nullptr) return {};
  Rest rest(file.data(), file.size());
  png_set_read_fn(decompressor.png, &rest, read_bytes);
  cv::Mat picture;
  return decode_into(decompressor.png, decompressor.info, picture) ? picture : cv::Mat();
}

}  // namespace scan39::detail
