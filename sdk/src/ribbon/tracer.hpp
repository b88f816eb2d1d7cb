#pragma once

#include <vector>

#include "image/pyramid.hpp"
#include "locate/region.hpp"
#include "ribbon/coverage.hpp"
#include "ribbon/ribbon.hpp"
#include "ribbon/station_finder.hpp"
#include "scan39/limits.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// Follows the bars from the middle of a region to both sides, for as long as they go on.
class Tracer {
 public:
  /// Stations for the longest symbol.
  static constexpr std::size_t kFullReach = std::size_t{2} * limits::kMaxSymbolLength;

  /// `max_gap` is in narrow elements.
  explicit Tracer(float max_gap) : max_gap_(max_gap) {}

  /// False for a region that is lettering, a grating or texture. The ribbon stops at what is `taken`, and
  /// after `reach` stations to either side.
  bool trace(const Pyramid& pyramid, const Region& region, const Coverage& taken, std::size_t reach,
             Ribbon& ribbon);

  /// Whether the last region was a grating.
  [[nodiscard]] bool saw_grating() const { return grating_; }
  /// Whether the last ribbon stopped for its reach.
  [[nodiscard]] bool fell_short() const { return fell_short_; }

  /// Of the last trace().
  [[nodiscard]] Effort effort() const { return effort_; }

 private:
  bool trace_from(const Pyramid& pyramid, Region region, const Coverage& taken, Ribbon& ribbon);
  void march(const Pyramid& pyramid, const Region& region, const Coverage& taken, StationFinder& finder,
             float direction);
  [[nodiscard]] Point axis_ahead(Point fallback) const;
  bool rate(Ribbon& ribbon) const;

  float max_gap_;
  std::size_t reach_ = 0;
  bool fell_short_ = false;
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
