#pragma once

#include "scan39/geometry.hpp"
#include "support/outline.hpp"

namespace scan39::detail {

/// Where one label is and how it moves.
class Motion {
 public:
  /// `whole` says that both ends of the symbol were seen.
  Motion(const Corners& corners, bool whole);

  /// Moves on to the next frame.
  void predict(float step_seconds);
  /// Takes a sighting of the symbol from end to end.
  void correct_whole(const Corners& corners);
  /// Takes a sighting of bars, which may be a part of the label and may be half a turn out.
  void correct_bars(const Corners& corners);
  /// Moves the prediction by what all labels have gone beyond theirs in this step, and speeds it up as much.
  void carry(Point shift, float step_seconds);
  /// Moves the prediction to where the label seems to be.
  void expect_at(Point centre);
  /// Takes the prediction for a sighting.
  void accept_prediction();
  /// Forgets the velocity, for a label whose outline moves while it stays.
  void halt() { velocity_ = course_ = {}; }
  /// Sets a velocity to predict with until one is measured.
  void guess(Point velocity) { velocity_ = velocity; }
  /// Follows a change of resolution.
  void scale(Point factor);

  /// As seen in this frame, or else as predicted.
  [[nodiscard]] const Corners& corners() const { return corners_; }
  [[nodiscard]] const Outline& outline() const { return outline_; }
  /// Pixels a second.
  [[nodiscard]] Point velocity() const { return velocity_; }
  /// Whether the symbol was ever seen from end to end, so that the corners are in its own order.
  [[nodiscard]] bool whole() const { return whole_; }
  /// Whether the velocity comes from two comparable sightings.
  [[nodiscard]] bool measured() const { return measured_; }
  /// Since the last sighting.
  [[nodiscard]] float coasted_seconds() const { return coasted_seconds_; }
  [[nodiscard]] const Corners& last_corners() const { return last_corners_; }
  [[nodiscard]] Point last_centre() const { return centre_of(last_corners_); }
  [[nodiscard]] Point first_centre() const { return first_centre_; }
  [[nodiscard]] Point last_whole_centre() const { return last_whole_centre_; }
  /// The velocity when the symbol was last seen from end to end, and where that would have taken it by now.
  /// Unread bars do not change them: at the frame's edge those can hold back a label that is leaving.
  [[nodiscard]] Point course() const { return course_; }
  [[nodiscard]] Point centre_on_course() const { return centre_on_course_; }

 private:
  void place(const Corners& corners);
  void measure(const Corners& corners, float gain);
  void replace_bars(const Corners& corners);

  Corners corners_{};
  Outline outline_;
  Corners last_corners_;
  Point first_centre_;
  Point velocity_{};
  Point last_whole_centre_;
  Point course_{};
  Point centre_on_course_{};
  float coasted_seconds_ = 0;
  bool whole_;
  bool measured_ = false;
};

}  // namespace scan39::detail
