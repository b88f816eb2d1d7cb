#include <gif_lib.h>

#include <algorithm>
#include <opencv2/core.hpp>

#include "handle.hpp"
#include "modules.hpp"
#include "picture/decoders.hpp"

namespace scan39::detail {
namespace {

void close_gif(GifFileType* gif) { DGifCloseFile(gif, nullptr); }

/// The order in which the rows are stored. Interlacing makes four passes over them.
std::vector<int> row_order(const GifImageDesc& frame) {
  using Passes = std::vector<std::pair<int, int>>;
  std::vector<int> rows;
  for (const auto& [first, step] :
       frame.Interlace ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}}) {
    for (int y = first; y < frame.Height; y += step) rows.push_back(y);
  }
  return rows;
}

class GifReader {
 public:
  explicit GifReader(const Bytes& file) : rest_(file.text()), gif_(DGifOpen(this, read_bytes, nullptr)) {
    require(gif_ != nullptr);
  }

  cv::Mat first_frame() {
    skip_to_frame();
    require(DGifGetImageDesc(gif_.get()) == GIF_OK);
    const GifImageDesc& frame = gif_->Image;
    const cv::Size size(std::max(gif_->SWidth, frame.Left + frame.Width),
                        std::max(gif_->SHeight, frame.Top + frame.Height));
    require_size_within_limits(size.width, size.height);
    const ColorMapObject* colours = frame.ColorMap != nullptr ? frame.ColorMap : gif_->SColorMap;
    require(colours != nullptr && frame.Width > 0);
    cv::Mat4b picture(size, cv::Vec4b());
    std::vector<GifPixelType> indices(frame.Width);
    for (const int y : row_order(frame)) {
      require(DGifGetLine(gif_.get(), indices.data(), frame.Width) == GIF_OK);
      cv::Vec4b* pixel = &picture(frame.Top + y, frame.Left);
      for (const int index : indices) {
        const GifColorType colour = index < colours->ColorCount ? colours->Colors[index] : GifColorType{};
        *pixel++ =
            cv::Vec4b(colour.Blue, colour.Green, colour.Red, index == control_.TransparentColor ? 0 : 255);
      }
    }
    return picture;
  }

 private:
  static int read_bytes(GifFileType* gif, GifByteType* bytes, int wanted) {
    auto& reader = *static_cast<GifReader*>(gif->UserData);
    const std::size_t count = reader.rest_.copy(reinterpret_cast<char*>(bytes), wanted);
    reader.rest_.remove_prefix(count);
    return static_cast<int>(count);
  }

  void require(bool holds) const {
    if (!holds) refuse_file(rest_.empty() ? "the file is truncated" : "the GIF file is damaged");
  }

  void skip_to_frame() {
    for (;;) {
      GifRecordType record = UNDEFINED_RECORD_TYPE;
      require(DGifGetRecordType(gif_.get(), &record) == GIF_OK && record != TERMINATE_RECORD_TYPE);
      if (record == IMAGE_DESC_RECORD_TYPE) return;
      int code = 0;
      // Its length, and then its data.
      GifByteType* block = nullptr;
      require(DGifGetExtension(gif_.get(), &code, &block) == GIF_OK);
      if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr)
        DGifExtensionToGCB(block[0], block + 1, &control_);
      while (block != nullptr) require(DGifGetExtensionNext(gif_.get(), &block) == GIF_OK);
    }
  }

  std::string_view rest_;
  Handle<GifFileType, close_gif> gif_;
  GraphicsControlBlock control_{0, false, 0, NO_TRANSPARENT_COLOR};
};

}  // namespace

cv::Mat decode_gif(const Bytes& file) { return GifReader(file).first_frame(); }

SCAN39_OFFER(decode_gif);

}  // namespace scan39::detail
