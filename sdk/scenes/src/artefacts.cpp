#include "artefacts.hpp"

#include <array>

#include "maths.hpp"

namespace scan39::scenes {
namespace {

/// The light that a display's pixels leave to each of `count` camera pixels: a third of each is a dark seam.
std::vector<float> lit_shares(int count, double pitch) {
  constexpr double kSeam = 1.0 / 3;
  constexpr double kSeamDarkness = 0.7;
  std::vector<float> shares(count);
  for (int i = 0; i < count; ++i) {
    const double place = (i + 0.5) / pitch;
    const double in_seam = overlap(place - std::floor(place), 1 / pitch, (1 - kSeam) / 2, (1 + kSeam) / 2);
    shares[i] = static_cast<float>(1 - kSeamDarkness * in_seam);
  }
  return shares;
}

void show_on_screen(Canvas& canvas, float pitch) {
  const std::vector<float> shares = lit_shares(std::max(canvas.width, canvas.height), pitch);
  for (int y = 0; y < canvas.height; ++y) {
    for (int x = 0; x < canvas.width; ++x) canvas.row(y)[x] *= shares[x] * shares[y];
  }
}

/// Interpolated between the centres of pixels, which are at whole numbers here.
float light_at(const Canvas& canvas, double x, double y) {
  x = std::clamp(x, 0.0, canvas.width - 1.0);
  y = std::clamp(y, 0.0, canvas.height - 1.0);
  const auto along_row = [&](int row) {
    const float* light = canvas.row(std::min(row, canvas.height - 1));
    const int left = static_cast<int>(x);
    return light[left] + (x - left) * (light[std::min(left + 1, canvas.width - 1)] - light[left]);
  };
  const int top = static_cast<int>(y);
  return static_cast<float>(along_row(top) + (y - top) * (along_row(top + 1) - along_row(top)));
}

/// The lens looks at the frame's top, so that a label through the middle bends too.
void bend_by_lens(Canvas& canvas, float strength) {
  const Canvas straight = canvas;
  const double middle = canvas.width / 2.0;
  const double reach = middle * middle + canvas.height * static_cast<double>(canvas.height);
  for (int y = 0; y < canvas.height; ++y) {
    for (int x = 0; x < canvas.width; ++x) {
      const double outward = 1 / (1 - strength * ((x - middle) * (x - middle) + y * y) / reach);
      canvas.row(y)[x] = light_at(straight, middle + (x - middle) * outward, y * outward);
    }
  }
}

void flicker(Canvas& canvas, const Camera& camera) {
  const double phase = Random(camera.seed).uniform(0, 1);
  for (int y = 0; y < canvas.height; ++y) {
    const auto wave =
        static_cast<float>(maths::zigzag(phase + y / static_cast<double>(camera.flicker_period)));
    const float light = 1 - camera.flicker * maths::smooth_step(0.5F + 2 * wave);
    for (int x = 0; x < canvas.width; ++x) canvas.row(y)[x] *= light;
  }
}

void project_dots(Canvas& canvas, const Camera& camera) {
  constexpr int kRadius = 2;  // pixels
  constexpr float kBrightest = 4;
  Random random(camera.seed);
  const int pitch = camera.speckle_pitch;
  for (int top = kRadius; top + pitch + kRadius < canvas.height; top += pitch) {
    for (int left = kRadius; left + pitch + kRadius < canvas.width; left += pitch) {
      const int x = left + random.integer(0, pitch - kRadius);
      const int y = top + random.integer(0, pitch - kRadius);
      for (int down = -kRadius; down <= kRadius; ++down) {
        for (int along = -kRadius; along <= kRadius; ++along) {
          const float off = static_cast<float>(down * down + along * along) / (kRadius * kRadius + 2);
          canvas.row(y + down)[x + along] *= 1 + kBrightest * maths::smooth_step(1 - off);
        }
      }
    }
  }
}

void sharpen(Image& image, float amount) {
  constexpr float kRadius = 1.5F;  // pixels
  Canvas blurred{image.width, image.height, {image.pixels.begin(), image.pixels.end()}};
  defocus(blurred, kRadius);
  for (std::size_t i = 0; i < image.pixels.size(); ++i) {
    const auto grey = static_cast<float>(image.pixels[i]);
    image.pixels[i] =
        static_cast<std::uint8_t>(std::clamp(grey + amount * (grey - blurred.light[i]), 0.0F, 255.0F));
  }
}

void shift_odd_rows(Image& image, int shift) {
  for (std::ptrdiff_t y = 1; y < image.height; y += 2) {
    std::uint8_t* row = image.pixels.data() + y * image.width;
    for (int x = image.width - 1; x > 0; --x) row[x] = row[std::max(0, x - shift)];
  }
}

void reduce_to_two_levels(Image& image, Bilevel bilevel, Random& random) {
  // Each pixel of a square of 2 by 2 takes its turn, and so does each such square of a square of 4 by 4.
  constexpr std::array<int, 4> kTurns = {0, 2, 3, 1};
  const auto turn_of = [&](int x, int y) { return kTurns[y % 2 * 2 + x % 2]; };
  std::uint8_t* pixel = image.pixels.data();
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x, ++pixel) {
      int threshold = 127;
      if (bilevel == Bilevel::ordered) threshold = 64 * turn_of(x, y) + 16 * turn_of(x / 2, y / 2) + 8;
      if (bilevel == Bilevel::random) threshold = random.integer(0, 254);
      *pixel = *pixel > threshold ? 255 : 0;
    }
  }
}

}  // namespace

void add_optical_artefacts(Canvas& canvas, const Camera& camera) {
  if (camera.screen_pitch > 0) show_on_screen(canvas, camera.screen_pitch);
  if (camera.fisheye > 0) bend_by_lens(canvas, camera.fisheye);
  if (camera.flicker > 0) flicker(canvas, camera);
  if (camera.speckle_pitch > 0) project_dots(canvas, camera);
}

void add_digital_artefacts(Image& image, const Camera& camera, Random& random) {
  if (camera.sharpening > 0) sharpen(image, camera.sharpening);
  if (camera.field_shift > 0) shift_odd_rows(image, camera.field_shift);
  if (camera.bilevel != Bilevel::none) reduce_to_two_levels(image, camera.bilevel, random);
}

}  // namespace scan39::scenes
