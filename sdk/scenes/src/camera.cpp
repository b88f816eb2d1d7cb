#include <array>
#include <map>
#include <utility>

#include "artefacts.hpp"
#include "canvas.hpp"
#include "maths.hpp"
#include "scenes/random.hpp"

namespace scan39::scenes {
namespace {

/// Weights by their offsets, as (y, x).
using Kernel = std::map<std::pair<int, int>, float>;

/// Past the frame's edge, the light is that of the edge.
void convolve(Canvas& canvas, const Kernel& kernel) {
  const int width = canvas.width;
  Canvas blurred{width, canvas.height, std::vector<float>(canvas.light.size())};
  for (int y = 0; y < canvas.height; ++y) {
    float* __restrict sums = blurred.row(y);
    for (const auto& [offset, share] : kernel) {
      const float* __restrict source = canvas.row(std::clamp(y + offset.first, 0, canvas.height - 1));
      const int shift = offset.second;
      const float weight = share;
      const int first = std::clamp(-shift, 0, width);
      const int last = std::clamp(width - shift, 0, width);
      for (int x = 0; x < first; ++x) sums[x] += weight * source[0];
      for (int x = first; x < last; ++x) sums[x] += weight * source[x + shift];
      for (int x = last; x < width; ++x) sums[x] += weight * source[width - 1];
    }
  }
  canvas = std::move(blurred);
}

/// Half of a symmetric kernel, from its middle outwards, whose standard deviation is `sigma`.
std::vector<double> gaussian(double sigma) {
  // Below this, a sampled Gaussian is narrower than its sigma says, and three taps are exact.
  constexpr double kLeastSampledSigma = 0.6;
  if (sigma < kLeastSampledSigma) return {1 - sigma * sigma, sigma * sigma / 2};
  std::vector<double> weights;
  double sum = -1;
  for (int i = 0; i < 3 * sigma + 1; ++i) {
    weights.push_back(maths::exponential(-i * i / (2 * sigma * sigma)));
    sum += 2 * weights.back();
  }
  for (double& weight : weights) weight /= sum;
  return weights;
}

void smear(Canvas& canvas, Point motion) {
  const int instants = 4 * static_cast<int>(std::abs(motion.x) + std::abs(motion.y) + 1);
  Kernel kernel;
  for (int instant = 0; instant < instants; ++instant) {
    const double time = (instant + 0.5) / instants - 0.5;
    const Spot at{motion.x * time, motion.y * time};
    for (const double y : {std::floor(at.v), std::floor(at.v) + 1}) {
      for (const double x : {std::floor(at.u), std::floor(at.u) + 1}) {
        const double weight = (1 - std::abs(at.u - x)) * (1 - std::abs(at.v - y)) / instants;
        if (weight > 0) kernel[{static_cast<int>(y), static_cast<int>(x)}] += static_cast<float>(weight);
      }
    }
  }
  convolve(canvas, kernel);
}

void cast_shadow(Canvas& canvas, float depth, Random& random) {
  const double direction = random.uniform(0, 360) * maths::kRadiansPerDegree;
  const float softness = random.uniform(0.03F, 0.3F) * static_cast<float>(canvas.width);
  const float across = static_cast<float>(maths::cosine(direction)) / softness;
  const float down = static_cast<float>(maths::sine(direction)) / softness;
  const Point through{random.uniform(0.3F, 0.7F) * static_cast<float>(canvas.width),
                      random.uniform(0.3F, 0.7F) * static_cast<float>(canvas.height)};
  for (int y = 0; y < canvas.height; ++y) {
    float* light = canvas.row(y);
    const float start = 0.5F + (static_cast<float>(y) - through.y) * down - through.x * across;
    for (int x = 0; x < canvas.width; ++x) {
      light[x] *= 1 - depth * maths::smooth_step(start + static_cast<float>(x) * across);
    }
  }
}

/// Nearly normal, with deviation 1: the sum of eight random bytes.
float normal(Random& random) {
  constexpr std::uint64_t kEvenBytes = 0x00FF00FF00FF00FF;
  constexpr float kMean = 1020;
  constexpr float kDeviation = 209.02F;
  const std::uint64_t bytes = random.bits();
  const auto sum =
      static_cast<int>(((bytes & kEvenBytes) + (bytes >> 8 & kEvenBytes)) * 0x0001000100010001 >> 48);
  return (static_cast<float>(sum) - kMean) * (1 / kDeviation);
}

Image digitise(const Canvas& canvas, const Camera& camera, Random& random) {
  // Grey levels by the square root of the light, which leaves enough steps in the dark.
  constexpr int kSteps = 1023;
  std::array<float, kSteps + 1> levels{};
  for (int step = 0; step <= kSteps; ++step) {
    levels[step] =
        static_cast<float>(255 * maths::power(static_cast<double>(step) / kSteps, 2.0 / camera.gamma));
  }
  Image image{canvas.width, canvas.height, std::vector<std::uint8_t>(canvas.light.size())};
  const float* __restrict light = canvas.light.data();
  std::uint8_t* __restrict pixels = image.pixels.data();
  const float gain = camera.gain;
  const float noise = camera.noise;
  const auto nearest = [](float value, int most) {
    return std::clamp(static_cast<int>(2 * value + 1) / 2, 0, most);
  };
  for (std::size_t i = 0; i < canvas.light.size(); ++i) {
    float level = levels[nearest(std::sqrt(std::abs(light[i] * gain)) * kSteps, kSteps)];
    if (noise > 0) level += noise * normal(random);
    pixels[i] = static_cast<std::uint8_t>(nearest(level, 255));
  }
  return image;
}

}  // namespace

void defocus(Canvas& canvas, float sigma) {
  const std::vector<double> weights = gaussian(sigma);
  Kernel across;
  Kernel down;
  for (int i = 0; i < std::ssize(weights); ++i) {
    across[{0, i}] = across[{0, -i}] = down[{i, 0}] = down[{-i, 0}] = static_cast<float>(weights[i]);
  }
  convolve(canvas, across);
  convolve(canvas, down);
}

Image photograph(Canvas canvas, const Camera& camera) {
  Random random(camera.seed);
  add_optical_artefacts(canvas, camera);
  if (camera.shadow > 0) cast_shadow(canvas, camera.shadow, random);
  if (camera.defocus > 0) defocus(canvas, camera.defocus);
  if (camera.smear != Point{}) smear(canvas, camera.smear);
  Image image = digitise(canvas, camera, random);
  add_digital_artefacts(image, camera, random);
  return image;
}

}  // namespace scan39::scenes
