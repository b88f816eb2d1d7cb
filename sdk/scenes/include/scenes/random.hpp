#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace scan39::scenes {

inline constexpr std::string_view kCode39Characters = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

/// SplitMix64. Unlike the standard library's distributions, it gives the same values everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
  }

  float uniform(float low, float high);
  /// From `low` to `high`, both included.
  int integer(int low, int high);
  bool chance(float probability);
  std::string text(int length, std::string_view characters = kCode39Characters);

 private:
  std::uint64_t state_;
};

}  // namespace scan39::scenes
