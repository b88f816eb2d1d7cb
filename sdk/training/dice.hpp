#pragma once

#include <cmath>

#include "scenes/random.hpp"

namespace scan39::training {

/// Random numbers in the distributions that swatches are drawn from.
class Dice : public scenes::Random {
 public:
  using Random::Random;

  /// Nearly normal, and never beyond 3.5 deviations.
  float normal(float deviation) {
    const std::uint64_t word = bits();
    float sum = 0;
    for (int shift = 0; shift < 64; shift += 16) sum += static_cast<float>(word >> shift & 0xFFFF);
    return (sum / 65535 - 2) * 1.732F * deviation;
  }
  /// Each factor between the two is as likely as any other.
  float scale(float least, float most) { return least * std::pow(most / least, uniform(0, 1)); }
  float sign() { return chance(0.5F) ? 1 : -1; }
  /// From `least` to `most` with that probability, and otherwise 0.
  float maybe(float probability, float least, float most) {
    return chance(probability) ? uniform(least, most) : 0;
  }
};

}  // namespace scan39::training
