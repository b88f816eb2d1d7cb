#include "camera.hpp"

#include <algorithm>
#include <array>
#include <numbers>

namespace scan39::training {
namespace {

constexpr int kNoiseTable = 1 << 16;
constexpr int kLongestRow = 4096;

void blur(Light& light, float sigma) {
  if (sigma < 0.1F) return;
  const int reach = sigma < 0.6F ? 1 : static_cast<int>(2.7F * sigma + 0.7F);
  std::vector<float> weights;
  float sum = 0;
  for (int i = -reach; i <= reach; ++i) {
    // A Gaussian that is sampled so coarsely is narrower than its sigma says.
    const float three_taps = i == 0 ? 1 - sigma * sigma : sigma * sigma / 2;
    sum += weights.emplace_back(reach == 1 ? three_taps
                                           : std::exp(static_cast<float>(-i * i) / (2 * sigma * sigma)));
  }
  Light source = light;
  const int width = light.width;
  std::vector<float> line(width + 2 * reach);
  for (int y = 0; y < light.height; ++y) {
    std::ranges::fill(line, 0.0F);
    for (int i = 0; i <= 2 * reach; ++i) {
      const float* from = source.row(std::clamp(y + i - reach, 0, light.height - 1));
      const float weight = weights[i] / sum;
      for (int x = 0; x < width; ++x) line[reach + x] += weight * from[x];
    }
    std::fill_n(line.begin(), reach, line[reach]);
    std::fill_n(line.end() - reach, reach, line[reach + width - 1]);
    float* to = light.row(y);
    std::fill_n(to, width, 0.0F);
    for (int i = 0; i <= 2 * reach; ++i) {
      const float weight = weights[i] / sum;
      for (int x = 0; x < width; ++x) to[x] += weight * line[x + i];
    }
  }
}

/// Calls `change(light, cloud)` for each pixel, where the cloud has a deviation near 1 and features `size`
/// pixels wide.
template <class Change>
void with_cloud(Dice& dice, float size, Light& light, const Change& change) {
  const auto knots = static_cast<int>(static_cast<float>(light.width) / size) + 3;
  const auto draw_line = [&](std::vector<float>& line) {
    const float* noise = draw_noise(dice);
    const float phase = dice.uniform(0, 1);
    line.resize(light.width);
    for (int x = 0; x < light.width; ++x) {
      const float at = static_cast<float>(x) / size + phase;
      const int knot = std::min(static_cast<int>(at), knots);
      line[x] = 1.4F * std::lerp(noise[knot], noise[knot + 1], at - static_cast<float>(knot));
    }
  };
  std::vector<float> above;
  std::vector<float> below;
  draw_line(above);
  draw_line(below);
  float share = dice.uniform(0, 1);
  for (int y = 0; y < light.height; ++y, share += 1 / size) {
    if (share >= 1) {
      share -= 1;
      above.swap(below);
      draw_line(below);
    }
    float* row = light.row(y);
    for (int x = 0; x < light.width; ++x) row[x] = change(row[x], above[x] + share * (below[x] - above[x]));
  }
}

/// A straight edge, or bands of them.
void cast_shadow(Dice& dice, float narrow, Light& light) {
  const float depth = dice.uniform(0.1F, 0.85F);
  const float angle = dice.chance(0.3F) ? dice.normal(0.06F) : dice.uniform(-1.6F, 1.6F);
  const bool banded = dice.chance(0.3F);
  const float period = banded ? narrow * dice.uniform(12, 90) : 1e4F;
  const float softness = banded ? period * dice.uniform(0.05F, 0.4F) : narrow * dice.scale(1, 30);
  const float through = dice.uniform(0, static_cast<float>(light.width));
  const float across = dice.sign() * std::cos(angle) / period;
  const float down = std::sin(angle) / period;
  for (int y = 0; y < light.height; ++y) {
    const int below_middle = y - light.height / 2;
    const float start = 100.25F + down * static_cast<float>(below_middle) - across * through;
    float* row = light.row(y);
    for (int x = 0; x < light.width; ++x) {
      const float turns = start + across * static_cast<float>(x);
      const float wave = std::abs(turns - static_cast<float>(static_cast<int>(turns)) - 0.5F) - 0.25F;
      row[x] *= 1 - depth * ramp(0.5F + wave * period / softness);
    }
  }
}

void scatter_dots(Dice& dice, Light& light) {
  const float pitch = dice.uniform(6, 15);
  const float radius = dice.uniform(0.7F, 1.7F);
  const float strength = dice.uniform(1, 5);
  const float dimming = dice.uniform(0.25F, 0.7F);
  for (float& value : light.values) value *= dimming;
  for (auto dots = static_cast<int>(static_cast<float>(light.values.size()) / (pitch * pitch)); dots > 0;
       --dots) {
    const int column = dice.integer(0, light.width - 1);
    const int row = dice.integer(0, light.height - 1);
    for (int y = std::max(0, row - 3); y < std::min(light.height, row + 4); ++y) {
      for (int x = std::max(0, column - 3); x < std::min(light.width, column + 4); ++x) {
        const auto square = static_cast<float>((x - column) * (x - column) + (y - row) * (y - row));
        const float bell = ramp(1 - square / (6 * radius * radius));
        light.row(y)[x] *= 1 + strength * bell * bell * bell;
      }
    }
  }
}

using Block = std::array<std::array<float, 8>, 8>;

Block product(const Block& left, const Block& right) {
  Block result{};
  for (int row = 0; row < 8; ++row) {
    for (int inner = 0; inner < 8; ++inner) {
      for (int column = 0; column < 8; ++column)
        result[row][column] += left[row][inner] * right[inner][column];
    }
  }
  return result;
}

/// As JPEG does: each block's cosine transform is rounded, the finer coefficients more coarsely.
void compress(Light& greys, float step) {
  Block forward{};
  Block back{};
  Block steps{};
  for (int i = 0; i < 8; ++i) {
    for (int j = 0; j < 8; ++j) {
      back[j][i] = forward[i][j] =
          (i == 0 ? std::sqrt(0.125F) : 0.5F) *
          std::cos(std::numbers::pi_v<float> * static_cast<float>(i * (2 * j + 1)) / 16);
      steps[i][j] = step * (1 + 0.09F * static_cast<float>(i * i + j * j));
    }
  }
  for (int top = 0; top + 8 <= greys.height; top += 8) {
    for (int left = 0; left + 8 <= greys.width; left += 8) {
      Block block;
      for (int y = 0; y < 8; ++y) std::copy_n(greys.row(top + y) + left, 8, block[y].begin());
      block = product(product(forward, block), back);
      for (int i = 0; i < 8; ++i) {
        for (int j = 0; j < 8; ++j)
          block[i][j] =
              steps[i][j] * static_cast<float>(static_cast<int>(block[i][j] / steps[i][j] + 4096.5F) - 4096);
      }
      block = product(product(back, block), forward);
      for (int y = 0; y < 8; ++y) std::ranges::copy(block[y], greys.row(top + y) + left);
    }
  }
}

void sharpen(const Camera& camera, Light& greys) {
  Light soft = greys;
  blur(soft, camera.sharpening_radius);
  for (std::size_t i = 0; i < greys.values.size(); ++i) {
    const float detail = greys.values[i] - soft.values[i];
    const float kept = detail - std::min(camera.coring, std::max(-camera.coring, detail));
    greys.values[i] = soft.values[i] + (1 + camera.sharpening) * kept;
  }
}

void blur_one_end(Dice& dice, float sigma, Light& light) {
  Light soft = light;
  blur(soft, sigma);
  const float rise = dice.sign() * dice.uniform(1.2F, 3) / static_cast<float>(light.width);
  const float start = dice.uniform(0.2F, 0.8F) * static_cast<float>(light.width);
  for (int y = 0; y < light.height; ++y) {
    float* const row = light.row(y);
    const float* const softer = soft.row(y);
    for (int x = 0; x < light.width; ++x)
      row[x] += ramp(0.5F + rise * (static_cast<float>(x) - start)) * (softer[x] - row[x]);
  }
}

}  // namespace

const float* draw_noise(Dice& dice) {
  static const std::vector<float> kNoise = [] {
    Dice fixed(0);
    std::vector<float> noise(kNoiseTable + kLongestRow);
    for (float& value : noise) value = fixed.normal(1);
    return noise;
  }();
  return kNoise.data() + dice.bits() % kNoiseTable;
}

float grey_of(const Camera& camera, float light) {
  const float level = std::pow(ramp(light * camera.gain), 1 / camera.gamma);
  return 255 * std::lerp(level, level * level * (3 - 2 * level), camera.punch);
}

Camera draw_camera(Dice& dice, float ink, float paper) {
  Camera camera;
  camera.gamma = dice.chance(0.35F) ? 1 : dice.uniform(0.9F, 2.4F);
  const float exposure = dice.uniform(0, 1);
  camera.gain = (exposure < 0.72F   ? dice.uniform(0.4F, 1)
                 : exposure < 0.86F ? dice.scale(0.05F, 0.4F)
                                    : dice.scale(1, 2.8F)) /
                paper;
  camera.gain = std::min(camera.gain, 0.6F / std::max(ink, 0.01F));
  camera.punch = dice.maybe(0.25F, 0, 1);
  const float contrast = grey_of(camera, paper) - grey_of(camera, ink);
  camera.noise =
      dice.chance(0.8F) ? dice.scale(0.4F, 6) : std::min(30.0F, contrast * dice.scale(0.05F, 0.8F));
  camera.noise_blur = dice.maybe(0.3F, 0.3F, 0.8F);
  if (dice.chance(0.42F)) {
    camera.sharpening = dice.chance(0.8F) ? dice.uniform(0, 2) : dice.uniform(2, 6);
    camera.sharpening_radius = dice.scale(0.6F, 3);
    camera.coring = dice.maybe(0.3F, 0, 0.04F) * contrast;
    camera.noise = std::min(camera.noise, 0.3F * contrast / (1 + camera.sharpening));
  }
  if (dice.chance(0.3F)) camera.compression = std::min(dice.scale(2, 16), contrast / 6 + 1);
  if (dice.chance(0.03F)) camera.threshold = grey_of(camera, ink) + contrast * dice.uniform(0.4F, 0.65F);
  return camera;
}

void illuminate(Dice& dice, float narrow, Light& light) {
  if (dice.chance(0.45F)) {
    const float depth = dice.scale(0.02F, 0.2F);
    with_cloud(dice, narrow * dice.scale(6, 80), light,
               [&](float value, float cloud) { return value * std::max(0.2F, 1 + depth * cloud); });
  }
  if (dice.chance(0.18F)) cast_shadow(dice, narrow, light);
  if (dice.chance(0.08F)) {
    const float kept = dice.uniform(0.3F, 0.8F);
    const float mirrored = dice.uniform(0.1F, 0.5F);
    const float size = narrow * dice.scale(5, 40);
    const float steepness = size / narrow / dice.uniform(2, 8);
    with_cloud(dice, size, light, [&](float value, float cloud) {
      return kept * value + mirrored * ramp(0.5F + steepness * cloud);
    });
  }
  if (dice.chance(0.04F)) scatter_dots(dice, light);
}

scenes::Image photograph(Dice& dice, const Camera& camera, Light& light) {
  blur(light, camera.blur);
  if (camera.far_blur > 0) blur_one_end(dice, camera.far_blur, light);
  // By the square root of the light, which leaves enough steps in the dark.
  constexpr int kSteps = 600;
  std::array<float, kSteps + 1> greys{};
  for (int step = 0; step <= kSteps; ++step)
    greys[step] = grey_of(camera, static_cast<float>(step * step) / (kSteps * kSteps) / camera.gain);
  Light noise{light.width, light.height, std::vector<float>(light.values.size())};
  for (int y = 0; y < light.height; ++y) std::copy_n(draw_noise(dice), light.width, noise.row(y));
  blur(noise, camera.noise_blur);
  std::vector<int> steps(light.values.size());
  std::ranges::transform(light.values, steps.begin(), [gain = camera.gain](float value) {
    return rounded(kSteps * std::sqrt(ramp(value * gain)));
  });
  std::ranges::transform(
      steps, noise.values, light.values.begin(),
      [&, deviation = camera.noise](int step, float grain) { return greys[step] + deviation * grain; });
  if (camera.sharpening > 0) sharpen(camera, light);
  for (float& grey : light.values) grey = 255 * ramp(grey * (1.0F / 255));
  if (camera.threshold > 0) {
    for (float& grey : light.values) grey = grey > camera.threshold ? 255 : 0;
  }
  if (camera.compression > 0) compress(light, camera.compression);
  if (camera.later_blur > 0) {
    blur(light, camera.later_blur);
    const float grain = dice.maybe(0.7F, 0, 3);
    for (int y = 0; y < light.height; ++y) {
      std::transform(light.row(y), light.row(y + 1), draw_noise(dice), light.row(y),
                     [&](float grey, float normal) { return grey + grain * normal; });
    }
  }
  scenes::Image image{light.width, light.height, std::vector<std::uint8_t>(light.values.size())};
  std::ranges::transform(light.values, image.pixels.begin(), [](float grey) {
    return static_cast<std::uint8_t>(rounded(255 * ramp(grey * (1.0F / 255))));
  });
  return image;
}

}  // namespace scan39::training
