#pragma once

#include <span>
#include <vector>

#include "image/pyramid.hpp"
#include "ribbon/ribbon.hpp"

namespace scan39::detail {

/// Columns [first, end) of a path.
struct Span {
  int first = 0;
  int end = 0;
  [[nodiscard]] int size() const { return end - first; }
};

/// A ribbon cut into evenly spaced columns, along which lines can be sampled at any height.
class Path {
 public:
  /// `step` is the distance between columns across the bars, in frame pixels. They are read from the
  /// coarsest level whose pixels are at most `pixel_size` of those.
  void lay(const Pyramid& pyramid, const Ribbon& ribbon, float step, float pixel_size);

  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] float step() const { return step_; }
  /// The columns at each end that lie beyond the stations which saw bars.
  [[nodiscard]] float margin() const { return margin_; }
  /// The size of the pixels that are read, in frame pixels.
  [[nodiscard]] float pixel_size() const { return 1 / scale_; }
  /// Whether its lines are blurred, to hide grain or dots.
  [[nodiscard]] bool is_smoothed() const { return smoothing_ > 0; }

  /// `height` is -1 along the top of the bars and 1 along their bottom. `samples` needs room for all
  /// columns and a vector more, which `room_for` makes.
  void sample(float height, float* samples) const;
  /// The same in two steps, so that the mean of many lines is smoothed only once. The columns lie `stagger`
  /// above and below the height in turn, which takes in two lines at the cost of one.
  void sample_unsmoothed(float height, float stagger, float* samples) const;
  void smooth_line(float* samples) const;

  /// Samples along the bar at `station`, evenly from `reach` half heights above its centre to as far below.
  /// Their number is a multiple of kMaxLanes.
  void sample_along(const Station& station, float reach, std::span<float> samples) const;

  /// The columns of a line that are inside the frame.
  [[nodiscard]] Span visible(float height) const;

  [[nodiscard]] Station station_at(float column) const;

  /// The column whose bar points at `place`, or the nearer end.
  [[nodiscard]] float column_of(Point place) const;
  [[nodiscard]] bool is_in_frame(Point place) const { return pyramid_->contains(place); }

 private:
  const Pyramid* pyramid_ = nullptr;
  const Luma* luma_ = nullptr;
  float scale_ = 1;
  float step_ = 1;
  float margin_ = 0;
  /// The blur that is added to each line, in squared columns.
  float smoothing_ = 0;
  int columns_ = 0;
  std::vector<float> x_;
  std::vector<float> y_;
  std::vector<float> down_x_;
  std::vector<float> down_y_;
};

}  // namespace scan39::detail
