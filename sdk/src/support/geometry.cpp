#include "scan39/geometry.hpp"

#include <cmath>
#include <numbers>

#include "support/vector2.hpp"

namespace scan39 {

Point centre_point(const Corners& corners) noexcept { return detail::centre_of(corners); }

float angle_degrees(const Corners& corners) noexcept {
  const Point along = detail::length_vector_of(corners);
  return std::fmod(std::atan2(along.y, along.x) * 180 / std::numbers::pi_v<float> + 360, 360.0F);
}

}  // namespace scan39
