#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "canvas.hpp"
#include "maths.hpp"
#include "scenes/film.hpp"

// What the films have in common. Their times are in frames.
namespace scan39::scenes {

/// A way that rests at each of its stops, and goes smoothly from one to the next.
struct Way {
  struct Stop {
    float time;
    Point place;
  };
  std::vector<Stop> stops;
  /// Whether it goes at an even speed from stop to stop instead.
  bool is_abrupt = false;

  /// Adds a stop, `frames` after the last.
  void go(float frames, Point place) { stops.push_back({stops.back().time + frames, place}); }
  void rest(float frames) { go(frames, stops.back().place); }
  [[nodiscard]] int frames() const { return static_cast<int>(stops.back().time) + 1; }

  [[nodiscard]] Point at(float time) const {
    std::size_t next = 1;
    while (next + 1 < stops.size() && stops[next].time < time) ++next;
    const auto& [start, from] = stops[next - 1];
    const auto& [end, to] = stops[next];
    const float even = std::clamp((time - start) / (end - start), 0.0F, 1.0F);
    const float share = is_abrupt ? even : maths::smooth_step(even);
    return {from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
  }
};

/// Labels that move together over a ground.
struct Take {
  Canvas ground;
  /// Their places are counted from the way's.
  std::vector<Label> labels{};
  Way way{};
  Camera camera{.noise = 2};
  /// The share of the time from frame to frame for which the shutter is open.
  float shutter = 0;

  [[nodiscard]] Image operator()(int frame) const {
    const auto time = static_cast<float>(frame);
    const Point place = way.at(time);
    Canvas canvas = ground;
    for (Label label : labels) {
      label.pose.centre = {label.pose.centre.x + place.x, label.pose.centre.y + place.y};
      draw_label(canvas, label);
    }
    const Point opened = way.at(time - shutter / 2);
    const Point closed = way.at(time + shutter / 2);
    Camera now = camera;
    now.smear = {closed.x - opened.x, closed.y - opened.y};
    now.seed += frame;
    return photograph(std::move(canvas), now);
  }
};

inline Film film_of(Take take) {
  Film film{.frames = take.way.frames()};
  for (const Label& label : take.labels) film.labels.push_back(label.text);
  film.draw = std::move(take);
  return film;
}

/// Of the bars, in X.
inline float length_of(const Label& label) {
  const std::vector<float> elements = code39_elements(label.text, label.ratio, label.gap);
  return std::accumulate(elements.begin(), elements.end(), 0.0F);
}

}  // namespace scan39::scenes
