#include <libheif/heif.h>

#include <opencv2/imgproc.hpp>

#include "handle.hpp"
#include "modules.hpp"
#include "picture/decoders.hpp"

namespace scan39::detail {
namespace {

void require(const heif_error& error) {
  if (error.code == heif_error_Ok) return;
  if (error.subcode == heif_suberror_End_of_data) refuse_file("the file is truncated");
  // Where decoders are plugins, it is heif_error_Plugin_loading_error, which older headers lack.
  constexpr int kPluginError = 11;
  if (error.subcode == heif_suberror_Unsupported_codec || static_cast<int>(error.code) == kPluginError) {
    refuse_file(
        "libheif lacks the decoder for this file: install it (on Debian, libheif-plugin-libde265 for "
        "HEIC and libheif-plugin-dav1d for AVIF)");
  }
  const bool too_large = error.subcode == heif_suberror_Security_limit_exceeded;
  throw Error(too_large ? ErrorCode::limit_exceeded : ErrorCode::io,
              std::string("the file cannot be decoded: ") + error.message);
}

struct PrimaryPicture {
  explicit PrimaryPicture(const Bytes& file) {
    if (!context) throw std::bad_alloc();
    require(heif_context_read_from_memory_without_copy(context.get(), file.data(), file.size(), nullptr));
    heif_image_handle* primary = nullptr;
    require(heif_context_get_primary_image_handle(context.get(), &primary));
    handle.reset(primary);
  }

  Handle<heif_context, heif_context_free> context{heif_context_alloc()};
  Handle<heif_image_handle, heif_image_handle_release> handle;
};

}  // namespace

PageHeader read_heif_header(const Bytes& file) {
  const PrimaryPicture picture(file);
  return {.width = static_cast<std::uint64_t>(heif_image_handle_get_width(picture.handle.get())),
          .height = static_cast<std::uint64_t>(heif_image_handle_get_height(picture.handle.get())),
          .decoder = Decoder::heif};
}

cv::Mat decode_heif(const Bytes& file) {
  const PrimaryPicture picture(file);
  const bool has_alpha = heif_image_handle_has_alpha_channel(picture.handle.get()) != 0;
  heif_image* decoded = nullptr;
  require(heif_decode_image(picture.handle.get(), &decoded, heif_colorspace_RGB,
                            has_alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB, nullptr));
  const Handle<heif_image, heif_image_release> image(decoded);
  int stride = 0;
  std::uint8_t* pixels = heif_image_get_plane(decoded, heif_channel_interleaved, &stride);
  if (pixels == nullptr) refuse_file("the file is damaged");
  const cv::Mat rgb(heif_image_get_height(decoded, heif_channel_interleaved),
                    heif_image_get_width(decoded, heif_channel_interleaved), has_alpha ? CV_8UC4 : CV_8UC3,
                    pixels, stride);
  cv::Mat bgr;
  cv::cvtColor(rgb, bgr, has_alpha ? cv::COLOR_RGBA2BGRA : cv::COLOR_RGB2BGR);
  return bgr;
}

SCAN39_OFFER(read_heif_header);
SCAN39_OFFER(decode_heif);

}  // namespace scan39::detail
