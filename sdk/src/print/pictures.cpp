// An artwork as a bitmap, a PNG and an SVG.

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "print/drawing.hpp"
#include "print/font.hpp"
#include "scan39/error.hpp"
#include "scan39/writer.hpp"
#include "symbology/refusal.hpp"

namespace scan39 {
namespace {

using detail::Drawing;

/// Blank rows of the font above and below the human-readable line.
constexpr int kCaptionMargin = 2;

void require_sound(const Artwork& artwork) {
  const auto bars = std::accumulate(artwork.elements.begin(), artwork.elements.end(), std::int64_t{0});
  if (artwork.elements.size() % 2 == 0 || std::ranges::min(artwork.elements) < 1 || artwork.narrow < 1 ||
      artwork.height < 1 || artwork.quiet_zone < 0 ||
      artwork.width < bars + 2 * std::int64_t{artwork.quiet_zone}) {
    detail::refuse_argument(
        "the artwork is malformed: its elements and quiet zones must fit its width, and none be empty");
  }
  detail::require_range("the artwork's dpi", artwork.dpi, 0, 1e7);
}

/// Dots in one dot of the font: a line about ten narrow elements high, and no wider than the bars.
int caption_scale(const Artwork& artwork) {
  const auto room = static_cast<std::size_t>(artwork.width - 2 * artwork.quiet_zone);
  const std::size_t fitting = room / (artwork.caption.size() * detail::kGlyphAdvance);
  return static_cast<int>(
      std::max<std::size_t>(1, std::min(fitting, static_cast<std::size_t>(artwork.narrow) * 3 / 2)));
}

Drawing draw(const Artwork& artwork) {
  require_sound(artwork);
  const int scale = artwork.caption.empty() ? 0 : caption_scale(artwork);
  const std::int64_t height =
      artwork.height + std::int64_t{scale} * (detail::kGlyphRows + 2 * kCaptionMargin);
  if (std::max<std::int64_t>(artwork.width, height) > limits::kMaxFrameSide ||
      artwork.width * height > limits::kMaxFramePixels) {
    throw Error(ErrorCode::limit_exceeded, "a picture of " + std::to_string(artwork.width) + " x " +
                                               std::to_string(height) + " dots is past the limit of " +
                                               std::to_string(limits::kMaxFrameSide) + " a side and " +
                                               std::to_string(limits::kMaxFramePixels) + " in all");
  }
  Drawing drawing{.width = artwork.width, .height = static_cast<int>(height), .dpi = artwork.dpi};
  int x = artwork.quiet_zone;
  for (std::size_t i = 0; i < artwork.elements.size(); x += artwork.elements[i++]) {
    if (i % 2 == 0) drawing.boxes.push_back({{x, 0, artwork.elements[i], artwork.height}});
  }
  if (scale > 0) {
    drawing.texts.push_back({.text = artwork.caption,
                             .x = artwork.width / 2,
                             .top = artwork.height + kCaptionMargin * scale,
                             .scale = scale,
                             .centred = true});
  }
  return drawing;
}

}  // namespace

Bitmap to_bitmap(const Artwork& artwork) {
  const Drawing drawing = draw(artwork);
  return {drawing.width, drawing.height, detail::rasterise(drawing, detail::Channels::grey)};
}

std::vector<std::uint8_t> to_png(const Artwork& artwork) {
  return detail::png_of(draw(artwork), detail::Channels::grey);
}

std::string to_svg(const Artwork& artwork) { return detail::svg_of(draw(artwork)); }

}  // namespace scan39
