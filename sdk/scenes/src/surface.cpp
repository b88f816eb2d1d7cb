#include "surface.hpp"

#include <limits>

#include "maths.hpp"
#include "scenes/random.hpp"

namespace scan39::scenes {
namespace {

using maths::cosine;
using maths::kRadiansPerDegree;
using maths::sine;

/// From the camera to a sheet, in its diagonals: a label that fills half of a webcam's view.
constexpr double kCameraDistance = 2;
constexpr Spot kNowhere{1e6, 1e6};

}  // namespace

Surface::Surface(const Pose& pose, double width, double diagonal, std::uint64_t seed)
    : curvature_(width > 0 ? pose.bend * kRadiansPerDegree / width : 0),
      bow_(sine(pose.pitch * kRadiansPerDegree) / cosine(pose.pitch * kRadiansPerDegree)),
      creased_(pose.creases > 0) {
  const double yaw = pose.yaw * kRadiansPerDegree;
  const double pitch = pose.pitch * kRadiansPerDegree;
  const double across = pose.narrow * cosine(pose.angle * kRadiansPerDegree);
  const double down = pose.narrow * sine(pose.angle * kRadiansPerDegree);
  // The sheet's two axes and its centre, as right, down and away from the camera.
  const Matrix axes = {{{cosine(yaw), sine(yaw) * sine(pitch), sine(yaw) * cosine(pitch)},
                        {0, cosine(pitch), -sine(pitch)},
                        {0, 0, kCameraDistance * diagonal}}};
  for (int column = 0; column < 3; ++column) {
    const auto& [x, y, z] = axes[column];
    const double depth = z / (kCameraDistance * diagonal);
    projection_[0][column] = across * x - down * y + pose.centre.x * depth;
    projection_[1][column] = down * x + across * y + pose.centre.y * depth;
    projection_[2][column] = depth;
  }
  // The adjugate, which differs from the inverse only by a positive factor.
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) {
      const auto at = [&](int r, int c) { return projection_[(column + r) % 3][(row + c) % 3]; };
      inverse_[row][column] = at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
    }
  }
  Random random(seed);
  for (Pleat& pleat : pleats_) {
    const double direction = random.uniform(0, 180) * kRadiansPerDegree;
    const double period = random.uniform(50, 140);
    const double share = pose.creases / 2;
    pleat = {{cosine(direction) / period, sine(direction) / period},
             random.uniform(0, 1),
             {share * random.uniform(-1, 1), share * random.uniform(-1, 1)}};
  }
}

double Surface::Pleat::height(Spot spot) const {
  return maths::zigzag(frequency.u * spot.u + frequency.v * spot.v + phase);
}

Spot Surface::push_at(Spot spot) const {
  Spot sum;
  for (const Pleat& pleat : pleats_) {
    const double height = pleat.height(spot);
    sum = {sum.u + pleat.push.u * height, sum.v + pleat.push.v * height};
  }
  return sum;
}

Point Surface::to_frame(Spot spot) const {
  // The pushes are given where the paper ends up, so this way round they are found by iteration.
  constexpr int kIterations = 16;
  Spot flat = spot;
  for (int i = 0; creased_ && i < kIterations; ++i) {
    const Spot push = push_at(flat);
    flat = {spot.u - push.u, spot.v - push.v};
  }
  if (curvature_ > 0) {
    const double turn = std::clamp(flat.u * curvature_, -std::numbers::pi / 2, std::numbers::pi / 2);
    flat = {sine(turn) / curvature_, flat.v + bow_ * (1 - cosine(turn)) / curvature_};
  }
  const auto row = [&](int i) {
    return projection_[i][0] * flat.u + projection_[i][1] * flat.v + projection_[i][2];
  };
  return {static_cast<float>(row(0) / row(2)), static_cast<float>(row(1) / row(2))};
}

Spot Surface::to_sheet(double x, double y) const {
  const auto row = [&](int i) { return inverse_[i][0] * x + inverse_[i][1] * y + inverse_[i][2]; };
  if (row(2) <= 0) return kNowhere;
  const double scale = 1 / row(2);
  Spot spot{row(0) * scale, row(1) * scale};
  if (curvature_ > 0) {
    const double sideways = spot.u * curvature_;
    if (std::abs(sideways) >= 1) return kNowhere;
    const double forwards = std::sqrt(1 - sideways * sideways);
    spot = {maths::angle_of(sideways, forwards) / curvature_, spot.v - bow_ * (1 - forwards) / curvature_};
  }
  if (!creased_) return spot;
  const Spot push = push_at(spot);
  return {spot.u + push.u, spot.v + push.v};
}

Extent Surface::bounds(const Extent& part) const {
  constexpr int kSteps = 32;
  constexpr double kFar = std::numeric_limits<double>::max();
  Extent box{kFar, kFar, -kFar, -kFar};
  for (int step = 0; step <= kSteps; ++step) {
    const double u = part.left + (part.right - part.left) * step / kSteps;
    const double v = part.top + (part.bottom - part.top) * step / kSteps;
    for (const Spot spot :
         {Spot{u, part.top}, Spot{u, part.bottom}, Spot{part.left, v}, Spot{part.right, v}}) {
      const Point point = to_frame(spot);
      box = {std::min<double>(box.left, point.x), std::min<double>(box.top, point.y),
             std::max<double>(box.right, point.x), std::max<double>(box.bottom, point.y)};
    }
  }
  return box;
}

float Surface::shade(Spot spot) const {
  if (!creased_) return 1;
  // Facets that face away from the light lose this share of it for each X of push.
  constexpr double kDarkening = 0.2;
  double light = 1;
  for (const Pleat& pleat : pleats_) {
    const bool facing_away =
        pleat.height({spot.u + pleat.frequency.u, spot.v + pleat.frequency.v}) < pleat.height(spot);
    if (facing_away) light *= 1 - std::min(0.5, kDarkening * std::abs(pleat.push.u));
  }
  return static_cast<float>(light);
}

}  // namespace scan39::scenes
