#include "scenes/random.hpp"

namespace scan39::scenes {

float Random::uniform(float low, float high) {
  constexpr int kFloatBits = 24;
  return low + (high - low) * static_cast<float>(bits() >> (64 - kFloatBits)) / (1 << kFloatBits);
}

int Random::integer(int low, int high) {
  return low + static_cast<int>(bits() % static_cast<std::uint64_t>(high - low + 1));
}

bool Random::chance(float probability) { return uniform(0, 1) < probability; }

std::string Random::text(int length, std::string_view characters) {
  std::string made(length, ' ');
  for (char& letter : made) letter = characters[bits() % characters.size()];
  return made;
}

}  // namespace scan39::scenes
