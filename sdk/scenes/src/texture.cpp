#include "texture.hpp"

#include "maths.hpp"

namespace scan39::scenes {
namespace {

/// Random values from 0 to 1 at the whole numbers, and a smooth curve between them.
class Noise {
 public:
  explicit Noise(Random& random) : seed_(random.bits()) {}

  float operator()(float at) const {
    const float whole = std::floor(at);
    return knot(whole) + (knot(whole + 1) - knot(whole)) * maths::smooth_step(at - whole);
  }

 private:
  [[nodiscard]] float knot(float at) const {
    return Random(seed_ + static_cast<std::uint64_t>(static_cast<std::int64_t>(at))).uniform(0, 1);
  }

  std::uint64_t seed_;
};

template <class Shade>
void fill(Canvas& canvas, const Shade& shade) {
  for (int y = 0; y < canvas.height; ++y) {
    for (int x = 0; x < canvas.width; ++x)
      canvas.row(y)[x] = shade(static_cast<float>(x), static_cast<float>(y));
  }
}

void draw_wood(Canvas& canvas, Random& random) {
  const Noise grain(random);
  const Noise figure(random);
  const Noise wander(random);
  const float spacing = random.uniform(2.5F, 6);
  const float slope = random.uniform(-0.3F, 0.3F);
  fill(canvas, [&](float x, float y) {
    const float across = x + slope * y + 12 * wander(y / 90 + x / 300);
    return 0.1F + 0.2F * grain(across / spacing) + 0.15F * figure(across / 23);
  });
}

void draw_carpet(Canvas& canvas, Random& random) {
  const Noise tuft(random);
  const float rib = random.uniform(6, 12);
  fill(canvas, [&](float x, float y) {
    const float ridge = 0.5F + 0.5F * static_cast<float>(maths::zigzag(x / rib));
    return 0.05F + ridge * (0.15F + 0.3F * tuft(y / 4 + 1000 * std::floor(x / rib)));
  });
}

void draw_book_spines(Canvas& canvas, Random& random) {
  constexpr float kShadow = 0.02F;
  constexpr int kShelfRows = 90;
  std::ranges::fill(canvas.light, kShadow);
  for (int top = 0; top < canvas.height; top += kShelfRows) {
    for (int left = 0; left < canvas.width; left += random.integer(1, 3)) {
      const int width = std::min(random.integer(3, 16), canvas.width - left);
      const float tone = random.uniform(0.04F, 0.7F);
      for (int y = top + random.integer(6, 24); y < std::min(top + kShelfRows, canvas.height); ++y)
        std::fill_n(canvas.row(y) + left, width, tone);
      left += width;
    }
  }
}

}  // namespace

Canvas draw_texture(int width, int height, Texture texture, Random& random) {
  Canvas canvas{width, height, std::vector<float>(static_cast<std::size_t>(width) * height)};
  if (texture == Texture::wood) draw_wood(canvas, random);
  if (texture == Texture::carpet) draw_carpet(canvas, random);
  if (texture == Texture::book_spines) draw_book_spines(canvas, random);
  return canvas;
}

}  // namespace scan39::scenes
