#include "scenes/pack.hpp"

#include <array>
#include <cstring>
#include <string_view>

#include "scenes/random.hpp"

namespace scan39::scenes {
namespace {

struct Recipe {
  /// A pixel's bytes: Y holds the grey level, ? noise, and WW a word of `bits` bits.
  std::string_view bytes;
  int bits = 8;
  /// The colours of a mosaic's top left four pixels.
  std::string_view mosaic{};
};

/// In the order of PixelFormat.
constexpr std::array<Recipe, 19> kRecipes = {{
    {"Y"},
    {"WW", 10},
    {"WW", 12},
    {"WW", 16},
    {"Y"},
    {"Y"},
    {"Y"},
    {"Y?"},
    {"?Y"},
    {"YYY"},
    {"YYY"},
    {"YYY?"},
    {"YYY?"},
    {"?YYY"},
    {"?YYY"},
    {"Y", 8, "rggb"},
    {"Y", 8, "bggr"},
    {"Y", 8, "grbg"},
    {"Y", 8, "gbrg"},
}};

const Recipe& recipe_of(PixelFormat format) { return kRecipes.at(static_cast<std::size_t>(format)); }

int percent_passed_by(char filter) {
  if (filter == 'g') return 100;
  return filter == 'r' ? 80 : 70;
}

void store(const Recipe& recipe, int grey, std::uint8_t* pixel) {
  if (recipe.bits > 8) {
    const auto word = static_cast<std::uint16_t>(grey * 0x101 >> (16 - recipe.bits));
    std::memcpy(pixel, &word, sizeof word);
    return;
  }
  for (std::size_t i = 0; i < recipe.bytes.size(); ++i) {
    if (recipe.bytes[i] == 'Y') pixel[i] = static_cast<std::uint8_t>(grey);
  }
}

/// Where the top left pixel lies in the bytes.
std::ptrdiff_t origin_of(const PackedFrame& frame) {
  return (frame.row_stride < 0 ? -frame.row_stride * (frame.height - 1) : 0) +
         (frame.pixel_stride < 0 ? -frame.pixel_stride * (frame.width - 1) : 0);
}

}  // namespace

std::vector<PixelFormat> all_pixel_formats() {
  std::vector<PixelFormat> formats(kRecipes.size());
  for (std::size_t i = 0; i < formats.size(); ++i) formats[i] = static_cast<PixelFormat>(i);
  return formats;
}

bool is_bayer(PixelFormat format) { return !recipe_of(format).mosaic.empty(); }

FrameView PackedFrame::view_of(const std::uint8_t* copy) const {
  return {copy + origin_of(*this), width, height, format, row_stride, pixel_stride};
}

PackedFrame pack(const Image& image, PixelFormat format, const Layout& layout) {
  const Recipe& recipe = recipe_of(format);
  const std::ptrdiff_t pixel_step = std::ssize(recipe.bytes) + layout.pixel_padding;
  const std::ptrdiff_t row_step = pixel_step * image.width + layout.row_padding;
  PackedFrame frame{image.width, image.height, format, layout.bottom_up ? -row_step : row_step,
                    layout.right_to_left ? -pixel_step : pixel_step};
  frame.bytes.resize(row_step * image.height - layout.row_padding - layout.pixel_padding);
  Random random(frame.bytes.size());
  for (std::uint8_t& byte : frame.bytes) byte = static_cast<std::uint8_t>(random.bits());
  std::uint8_t* origin = frame.bytes.data() + origin_of(frame);
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    for (std::ptrdiff_t x = 0; x < image.width; ++x) {
      int grey = image.pixels[y * image.width + x];
      if (!recipe.mosaic.empty()) grey = grey * percent_passed_by(recipe.mosaic[y % 2 * 2 + x % 2]) / 100;
      store(recipe, grey, origin + y * frame.row_stride + x * frame.pixel_stride);
    }
  }
  return frame;
}

}  // namespace scan39::scenes
