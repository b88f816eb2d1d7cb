#include "grade/profile.hpp"

#include <algorithm>
#include <cmath>

#include "support/vector2.hpp"

namespace scan39::detail {
namespace {

/// Enough for straight lines between samples to follow an edge through the aperture.
constexpr double kSamplesPerNarrow = 10;
/// Across the aperture: one and a half points to a pixel, within these bounds.
constexpr double kFewestPointsAcross = 3;
constexpr double kMostPointsAcross = 13;
/// With tilt, a quiet zone at the near end is longer than the mean narrow element makes it.
constexpr double kTiltAllowance = 1.4;

/// A square grid of points that fills the aperture, turned to the scan's direction.
std::vector<Point> aperture_points(double diameter, Point along) {
  const int across =
      static_cast<int>(std::clamp(std::ceil(1.5 * diameter), kFewestPointsAcross, kMostPointsAcross));
  const auto offset = [&](int index) { return static_cast<float>((index + 0.5) / across - 0.5); };
  std::vector<Point> points;
  for (int row = 0; row < across; ++row) {
    for (int column = 0; column < across; ++column) {
      const Point point = along * offset(column) + quarter_turn(along) * offset(row);
      if (length(point) <= 0.5F) points.push_back(point * static_cast<float>(diameter));
    }
  }
  return points;
}

/// Pixels from a place in the picture to its border.
double room_towards(const Luma& luma, Point from, Point direction) {
  const auto room = [](double at, double speed, int size) {
    return speed == 0 ? HUGE_VAL : ((speed > 0 ? size : 0) - at) / speed;
  };
  return std::min(room(from.x, direction.x, luma.width), room(from.y, direction.y, luma.height));
}

double reflectance_of(double level, const Calibration& c) {
  const double slope = (c.light_reflectance - c.dark_reflectance) / (c.light_level - c.dark_level);
  return std::clamp(c.dark_reflectance + (level - c.dark_level) * slope, 0.0, 100.0);
}

}  // namespace

Profile take_profile(const Luma& luma, const Corners& corners, int scan, const Optics& optics) {
  const float height = 0.1F + 0.8F * static_cast<float>(scan) / (kScans - 1);
  const auto between = [&](Point top, Point bottom) {
    const Point at = top + (bottom - top) * height;
    return Point{std::clamp(at.x, 0.0F, static_cast<float>(luma.width)),
                 std::clamp(at.y, 0.0F, static_cast<float>(luma.height))};
  };
  const Point start = between(corners[0], corners[3]);
  const Point stop = between(corners[1], corners[2]);
  const Point along = unit(stop - start);
  const double reach = (kQuietZoneReach * kTiltAllowance + kCornerSlack) * optics.narrow;
  const double before = std::min(reach, room_towards(luma, start, along * -1));
  const double after = std::min(reach, room_towards(luma, stop, along));
  const double span = std::max(before + length(stop - start) + after, optics.narrow);
  const int steps = static_cast<int>(std::ceil(span / optics.narrow * kSamplesPerNarrow));
  const double step = span / steps;

  Profile profile{.step = step,
                  .begin = before / step,
                  .end = (span - after) / step,
                  .narrow = optics.narrow / step,
                  .inverted = optics.inverted};
  const std::vector<Point> points = aperture_points(optics.aperture, along);
  for (int i = 0; i <= steps; ++i) {
    const Point centre = start + along * static_cast<float>(i * step - before);
    double sum = 0;
    for (const Point& point : points) sum += interpolate(luma, centre + point);
    profile.reflectance.push_back(
        reflectance_of(sum / static_cast<double>(points.size()), optics.calibration));
  }
  return profile;
}

}  // namespace scan39::detail
