#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "scan39/geometry.hpp"

namespace scan39::detail {

/// Red, green and blue. The default is black.
using Colour = std::array<std::uint8_t, 3>;

/// Shapes on white paper, in pixels: boxes lie under curves, and curves under texts.
struct Drawing {
  struct Box {
    Rect rect{};
    Colour colour{};
  };
  struct Curve {
    std::vector<Point> points{};
    Colour colour{};
  };
  struct Text {
    std::string text{};  ///< What is not printable ASCII is left blank.
    int x = 0;
    int top = 0;
    int scale = 1;  ///< Pixels in one dot of the font.
    bool centred = false;
    Colour colour{};
  };

  int width = 0;
  int height = 0;
  double dpi = 0;  ///< 0 when the pixels have no size.
  std::vector<Box> boxes{};
  std::vector<Curve> curves{};
  std::vector<Text> texts{};
};

/// Its value is the bytes in a pixel.
enum class Channels { grey = 1, rgb = 3 };

/// Rows without padding.
std::vector<std::uint8_t> rasterise(const Drawing& drawing, Channels channels);
std::vector<std::uint8_t> png_of(const Drawing& drawing, Channels channels);
std::string svg_of(const Drawing& drawing);

}  // namespace scan39::detail
