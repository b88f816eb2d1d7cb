#include "scenes/scenery.hpp"

#include <algorithm>
#include <utility>

#include "texture.hpp"

namespace scan39::scenes {
namespace {

void lay(Canvas& canvas, Texture texture, const Rect& part, Random& random) {
  const Canvas piece = draw_texture(part.width, part.height, texture, random);
  for (int y = 0; y < part.height; ++y)
    std::copy_n(piece.row(y), part.width, canvas.row(part.y + y) + part.x);
}

}  // namespace

Image scenery(int width, int height, const std::vector<Label>& labels, std::uint64_t seed, float defocus) {
  Random random(seed);
  Canvas canvas{width, height, {}};
  draw_ground(canvas, {.boxes = 8, .lettering = 4, .gratings = 1, .seed = random.bits()});
  lay(canvas, Texture::wood, {0, height - height / 4, width, height / 4}, random);
  lay(canvas, Texture::book_spines, {0, 0, width / 5, height / 3}, random);
  lay(canvas, Texture::carpet, {width - width / 5, height / 3, width / 5, height / 3}, random);
  for (const Label& label : labels) draw_label(canvas, label);
  return photograph(std::move(canvas), {.defocus = defocus});
}

Image frame_of(const Image& scene, const Rect& part, float noise, Random& random) {
  // The sum of four random bytes is nearly normal.
  constexpr float kMean = 510;
  constexpr float kDeviation = 147.8F;
  Image frame{part.width, part.height, {}};
  frame.pixels.reserve(static_cast<std::size_t>(part.width) * part.height);
  for (int y = part.y; y < part.y + part.height; ++y) {
    for (int x = part.x; x < part.x + part.width; ++x) {
      const std::uint64_t bits = random.bits();
      const auto sum =
          static_cast<float>((bits & 255) + (bits >> 8 & 255) + (bits >> 16 & 255) + (bits >> 24 & 255));
      const float grey = static_cast<float>(scene.pixels[static_cast<std::size_t>(y) * scene.width + x]) +
                         (sum - kMean) * noise / kDeviation;
      frame.pixels.push_back(static_cast<std::uint8_t>(std::clamp(grey + 0.5F, 0.0F, 255.0F)));
    }
  }
  return frame;
}

}  // namespace scan39::scenes
