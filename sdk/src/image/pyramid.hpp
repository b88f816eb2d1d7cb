#pragma once

#include <array>
#include <cstdint>

#include "image/luma.hpp"
#include "support/aligned.hpp"

namespace scan39::detail {

/// The frame in place (level 0) and its halvings. Whoever passes over a level fills the next.
class Pyramid {
 public:
  static constexpr int kMaxLevels = 8;

  /// Starts a frame with level 0 alone. What is known of the noise stays from the frame before.
  void reset(const Luma& frame);

  /// Adds a level of half the last one's size and returns its pixels, to be filled, or null when it
  /// would be too small to hold a symbol.
  std::uint8_t* add_level();

  [[nodiscard]] int levels() const { return count_; }
  [[nodiscard]] const Luma& level(int index) const { return levels_[index]; }
  [[nodiscard]] const Luma& frame() const { return levels_[0]; }

  /// The coarsest level whose pixels are no larger than `size` frame pixels.
  [[nodiscard]] int level_for(float size) const;

  /// From frame pixels to those of a level.
  [[nodiscard]] static float scale_of(int index) { return 1.0F / static_cast<float>(1 << index); }

  [[nodiscard]] bool contains(Point place) const {
    return place.x >= 0 && place.y >= 0 && place.x <= static_cast<float>(frame().width) &&
           place.y <= static_cast<float>(frame().height);
  }

  /// The mean difference between neighbouring pixels where a level is calm, in grey levels.
  [[nodiscard]] float noise(int index) const { return noise_[index]; }
  void set_noise(int index, float noise) { noise_[index] = noise; }

 private:
  std::array<Luma, kMaxLevels> levels_{};
  std::array<AlignedVector<std::uint8_t>, kMaxLevels> pixels_;
  std::array<float, kMaxLevels> noise_{};
  int count_ = 0;
};

}  // namespace scan39::detail
