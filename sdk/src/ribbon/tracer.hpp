#pragma once

#include <vector>

#include "image/pyramid.hpp"
#include "locate/region.hpp"
#include "ribbon/coverage.hpp"
#include "ribbon/ribbon.hpp"
#include "ribbon/station_finder.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// Follows the bars from the middle of a region to both sides, for as long as they go on.
class Tracer {
 public:
  /// `max_gap` is in narrow elements.
  explicit Tracer(float max_gap) : max_gap_(max_gap) {}

  /// False for a region that is lettering, a grating or texture. The ribbon stops at what is `taken`.
  bool trace(const Pyramid& pyramid, const Region& region, const Coverage& taken, Ribbon& ribbon);

  /// Of the last trace().
  [[nodiscard]] Effort effort() const { return effort_; }

 private:
  bool trace_from(const Pyramid& pyramid, const Region& region, const Coverage& taken, Ribbon& ribbon);
  void march(const Pyramid& pyramid, const Region& region, const Coverage& taken, StationFinder& finder,
             float direction);
  [[nodiscard]] Point axis_ahead(Point fallback) const;
  bool rate(Ribbon& ribbon) const;

  float max_gap_;
  Effort effort_ = 0;
  /// Whether the bars at hand are as even as a grating's, and no higher than a line of lettering.
  bool grating_ = false;
  bool low_ = false;
  /// The sum of the changes in half height, in pixels.
  float raggedness_ = 0;
  /// In the order of the march.
  std::vector<Finding> found_;

  std::vector<float> scratch_;
};

}  // namespace scan39::detail
