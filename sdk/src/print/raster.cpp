#include <algorithm>
#include <cmath>
#include <utility>

#include "print/drawing.hpp"
#include "print/font.hpp"
#include "support/vector2.hpp"

namespace scan39::detail {
namespace {

class Canvas {
 public:
  Canvas(const Drawing& drawing, Channels channels)
      : width_(drawing.width),
        height_(drawing.height),
        bytes_(static_cast<std::size_t>(channels)),
        pixels_(bytes_ * width_ * height_, 255) {}

  void fill(const Rect& rect, const Colour& colour) {
    for (int y = std::max(rect.y, 0); y < std::min(rect.y + rect.height, height_); ++y) {
      for (int x = std::max(rect.x, 0); x < std::min(rect.x + rect.width, width_); ++x)
        std::copy_n(colour.data(), bytes_, &pixels_[(static_cast<std::size_t>(y) * width_ + x) * bytes_]);
    }
  }

  void line(Point from, Point to, const Colour& colour) {
    const int steps = static_cast<int>(std::ceil(length(to - from))) + 1;
    for (int step = 0; step <= steps; ++step) {
      const Point at = from + (to - from) * (static_cast<float>(step) / static_cast<float>(steps));
      fill({static_cast<int>(at.x), static_cast<int>(at.y), 1, 1}, colour);
    }
  }

  void write(const Drawing::Text& text) {
    const int advance = kGlyphAdvance * text.scale;
    const int shown = static_cast<int>(std::min<std::size_t>(text.text.size(), width_));
    const int left = text.x - (text.centred ? (shown * advance - text.scale) / 2 : 0);
    for (int i = 0; i < shown; ++i) {
      for (int row = 0; row < kGlyphRows; ++row) {
        for (int column = 0; column < kGlyphColumns; ++column) {
          if (!glyph_has_dot(text.text[i], column, row)) continue;
          fill(
              {left + i * advance + column * text.scale, text.top + row * text.scale, text.scale, text.scale},
              text.colour);
        }
      }
    }
  }

  std::vector<std::uint8_t> take() { return std::move(pixels_); }

 private:
  int width_;
  int height_;
  std::size_t bytes_;
  std::vector<std::uint8_t> pixels_;
};

}  // namespace

std::vector<std::uint8_t> rasterise(const Drawing& drawing, Channels channels) {
  Canvas canvas(drawing, channels);
  for (const auto& [rect, colour] : drawing.boxes) canvas.fill(rect, colour);
  for (const auto& [points, colour] : drawing.curves) {
    for (std::size_t i = 1; i < points.size(); ++i) canvas.line(points[i - 1], points[i], colour);
  }
  for (const Drawing::Text& text : drawing.texts) canvas.write(text);
  return canvas.take();
}

}  // namespace scan39::detail
