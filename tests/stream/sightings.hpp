#pragma once

#include <cmath>
#include <initializer_list>
#include <numbers>
#include <string>

#include "reader/sighting.hpp"
#include "support/vector2.hpp"

// Made-up sightings, which let the stream be tested without pixels.
namespace scan39::testing {

struct Place {
  float x = 480;
  float y = 270;
  /// Clockwise.
  float degrees = 0;
  float width = 240;
  float height = 50;
};

inline Corners corners_at(const Place& place) {
  const float radians = place.degrees * std::numbers::pi_v<float> / 180;
  const Point axis{std::cos(radians), std::sin(radians)};
  const Point along = axis * (place.width / 2);
  const Point down = detail::quarter_turn(axis) * (place.height / 2);
  const Point centre{place.x, place.y};
  return {centre - along - down, centre + along - down, centre + along + down, centre - along + down};
}

/// Bars without a start and a stop.
inline detail::Sighting bars(const Place& place = {}, Hint hint = Hint::unknown) {
  detail::Sighting sighting;
  sighting.corners = corners_at(place);
  sighting.hint = hint;
  sighting.likeness = detail::Likeness::barcode;
  return sighting;
}

/// A whole symbol that is not read. Each character leads by `lead`, and a '?' is hidden.
inline detail::Sighting glimpse(const std::string& text, const Place& place = {}, float lead = 3) {
  detail::Sighting sighting = bars(place);
  for (const char character : text)
    sighting.evidence.push_back(character == '?' ? detail::Winner{}
                                                 : detail::Winner{detail::value_of(character), lead});
  return sighting;
}

inline detail::Sighting read(const std::string& raw, const Place& place = {}, float confidence = 0.9F) {
  detail::Sighting sighting = glimpse(raw, place);
  sighting.raw = raw;
  sighting.confidence = confidence;
  return sighting;
}

}  // namespace scan39::testing
