#pragma once

#include "scan39/geometry.hpp"
#include "support/outline.hpp"

namespace scan39::detail {

/// Where one label is and how it moves. Each measurement places it, and a Kalman filter makes a velocity of
/// the steps between them. A step that surprises the filter also widens what it expects of the next.
class Motion {
 public:
  /// The label may go at any speed within `speed_range` of `velocity`, in pixels a second.
  Motion(const Corners& corners, Point velocity, float speed_range);

  /// Moves on to the next frame.
  void predict(float step_seconds);
  /// Takes a measurement that may be off by so many of the label's widths.
  void correct(const Corners& corners, float error);
  /// Takes a measurement that is too rough to tell a speed by, on the way there or on the way from it.
  void place_roughly(const Corners& corners);
  /// Puts it somewhere, at the speed that it has.
  void place(const Corners& corners);
  /// Leaves the label at rest where it was last measured.
  void halt();
  /// Follows a change of resolution.
  void scale(Point factor);

  /// As measured in this frame, or else as predicted.
  [[nodiscard]] const Corners& corners() const { return corners_; }
  [[nodiscard]] const Outline& outline() const { return outline_; }
  [[nodiscard]] const Corners& last_corners() const { return last_corners_; }
  [[nodiscard]] Point last_centre() const { return centre_of(last_corners_); }
  /// Pixels a second.
  [[nodiscard]] Point velocity() const { return velocity_; }
  /// Whether the velocity is more than a guess.
  [[nodiscard]] bool measured() const { return measured_; }
  /// How far the label may be from its prediction, in pixels.
  [[nodiscard]] float reach() const;

 private:
  Corners corners_{};
  Outline outline_;
  Corners last_corners_{};
  Point velocity_;
  /// Of the velocity along each axis.
  float variance_;
  /// Since the last measurement.
  float coasted_seconds_ = 0;
  bool measured_ = false;
  /// Whether the last measurement was a rough one.
  bool is_rough_ = false;
};

}  // namespace scan39::detail
