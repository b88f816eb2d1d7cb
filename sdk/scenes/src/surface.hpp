#pragma once

#include <array>
#include <cstdint>

#include "scan39/geometry.hpp"
#include "scenes/scene.hpp"

namespace scan39::scenes {

/// A place on a sheet of paper, in X from the pose's centre: u along the symbol, v down the bars.
struct Spot {
  double u = 0;
  double v = 0;
};

struct Extent {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;
};

/// Maps between a posed sheet and the frame: creased, then bent, then projected.
class Surface {
 public:
  /// The bend is over `width`, in X, and the camera stands at a multiple of `diagonal`.
  Surface(const Pose& pose, double width, double diagonal, std::uint64_t seed);

  [[nodiscard]] Point to_frame(Spot spot) const;
  /// Pixels that see past the sheet get a spot far outside it.
  [[nodiscard]] Spot to_sheet(double x, double y) const;
  /// The pixels that a part of the sheet covers.
  [[nodiscard]] Extent bounds(const Extent& part) const;
  /// The share of the light that the creased paper returns at a spot.
  [[nodiscard]] float shade(Spot spot) const;

 private:
  using Matrix = std::array<std::array<double, 3>, 3>;

  /// Parallel folds, between which the paper is pushed to and fro.
  struct Pleat {
    Spot frequency;
    double phase = 0;
    Spot push;
    [[nodiscard]] double height(Spot spot) const;
  };

  [[nodiscard]] Spot push_at(Spot spot) const;

  Matrix projection_{};
  Matrix inverse_{};
  /// Radians for each X along the cylinder; 0 when flat.
  double curvature_;
  /// How far the bars seem to rise for each X that the cylinder takes them back.
  double bow_;
  bool creased_;
  std::array<Pleat, 3> pleats_{};
};

}  // namespace scan39::scenes
