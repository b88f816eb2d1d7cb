#include <webp/demux.h>

#include "handle.hpp"
#include "modules.hpp"
#include "picture/decoders.hpp"

namespace scan39::detail {

cv::Mat decode_webp_animation(const Bytes& file) {
  WebPAnimDecoderOptions options;
  WebPAnimDecoderOptionsInit(&options);
  options.color_mode = MODE_BGRA;
  const WebPData data{file.data(), file.size()};
  const Handle<WebPAnimDecoder, WebPAnimDecoderDelete> decoder(WebPAnimDecoderNew(&data, &options));
  WebPAnimInfo canvas;
  std::uint8_t* pixels = nullptr;
  int shown_until = 0;
  if (!decoder || WebPAnimDecoderGetInfo(decoder.get(), &canvas) == 0 ||
      WebPAnimDecoderGetNext(decoder.get(), &pixels, &shown_until) == 0) {
    refuse_file("the WebP file is damaged");
  }
  return cv::Mat(static_cast<int>(canvas.canvas_height), static_cast<int>(canvas.canvas_width), CV_8UC4,
                 pixels)
      .clone();
}

SCAN39_OFFER(decode_webp_animation);

}  // namespace scan39::detail
