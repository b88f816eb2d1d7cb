#include "ribbon/path.hpp"

#include <algorithm>
#include <cmath>

#include "image/sample_kernels.hpp"
#include "support/smooth.hpp"

namespace scan39::detail {
namespace {

/// Where fine pixels are hidden, lines are blurred (sigma) by this share of Rhythm::spacing. Halving alone
/// lets the seams between dots through.
constexpr float kCoarseBlur = 0.3F;

/// The distance between two stations across the bars.
float distance(const Station& a, const Station& b) {
  const Point chord = b.centre - a.centre;
  return std::max({cross(chord, unit(a.down + b.down)), 0.5F * length(chord), 1e-3F});
}

}  // namespace

void Path::lay(const Pyramid& pyramid, const Ribbon& ribbon, float step, float pixel_size) {
  const int level = pyramid.level_for(std::max(pixel_size, ribbon.rhythm.finest_pixel));
  pyramid_ = &pyramid;
  luma_ = &pyramid.level(level);
  scale_ = Pyramid::scale_of(level);
  step_ = step;
  const float blur = ribbon.rhythm.finest_pixel > 1 ? kCoarseBlur * ribbon.rhythm.spacing / step : 0;
  smoothing_ = blur * blur;
  const std::vector<Station>& stations = ribbon.stations;
  margin_ = distance(stations[0], stations[1]) / step;
  float total = 0;
  for (std::size_t i = 1; i < stations.size(); ++i) total += distance(stations[i - 1], stations[i]) / step;
  const int room = static_cast<int>(total) + 2;
  float* x = room_for(x_, room);
  float* y = room_for(y_, room);
  float* down_x = room_for(down_x_, room);
  float* down_y = room_for(down_y_, room);
  float start = 0;
  int column = 0;
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const Station from = stations[i - 1];
    const Station to = stations[i];
    const float columns = distance(from, to) / step;
    const float share = 1 / columns;
    for (const int end = static_cast<int>(start + columns) + 1; column < end; ++column) {
      const Station here = blend(from, to, (static_cast<float>(column) - start) * share);
      x[column] = here.centre.x;
      y[column] = here.centre.y;
      down_x[column] = here.down.x;
      down_y[column] = here.down.y;
    }
    start += columns;
  }
  columns_ = column;
}

void Path::sample(float height, float* samples) const {
  sample_unsmoothed(height, 0, samples);
  smooth_line(samples);
}

void Path::sample_unsmoothed(float height, float stagger, float* samples) const {
  sample_curve(*luma_,
               Curve{x_.data(), y_.data(), down_x_.data(), down_y_.data(), columns_, height, scale_, stagger},
               samples);
}

void Path::smooth_line(float* samples) const { smooth({samples, samples + columns_}, smoothing_); }

void Path::sample_along(const Station& station, float reach, std::span<float> samples) const {
  const auto count = static_cast<float>(samples.size());
  const Point step = station.down * (2 * reach * scale_ / count);
  sample_grid(
      *luma_,
      Grid{station.centre * scale_ - step * ((count - 1) / 2), step, {}, static_cast<int>(samples.size()), 1},
      samples.data());
}

Span Path::visible(float height) const {
  const auto inside = [&](int i) {
    return pyramid_->contains({x_[i] + height * down_x_[i], y_[i] + height * down_y_[i]});
  };
  Span span{0, columns_};
  while (span.first < span.end && !inside(span.first)) ++span.first;
  while (span.first < span.end && !inside(span.end - 1)) --span.end;
  return span;
}

Station Path::station_at(float column) const {
  const int left = std::clamp(static_cast<int>(column), 0, columns_ - 2);
  const auto at = [&](int i) { return Station{{x_[i], y_[i]}, {down_x_[i], down_y_[i]}}; };
  return blend(at(left), at(left + 1), column - static_cast<float>(left));
}

float Path::column_of(Point place) const {
  const auto beyond = [&](int i) {
    return cross(place - Point{x_[i], y_[i]}, unit({down_x_[i], down_y_[i]}));
  };
  int before = 0;
  for (int after = columns_ - 1; after - before > 1;) {
    const int middle = (before + after) / 2;
    (beyond(middle) >= 0 ? before : after) = middle;
  }
  return static_cast<float>(before) + std::clamp(beyond(before) / step_, 0.0F, 1.0F);
}

}  // namespace scan39::detail
