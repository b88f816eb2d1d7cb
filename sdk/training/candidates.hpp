#pragma once

#include "locate/locator.hpp"
#include "ribbon/tracer.hpp"
#include "scan/line_scanner.hpp"
#include "tableau.hpp"

namespace scan39::training {

/// Takes a tableau through the reader's first stages at each call, and writes the windows of its candidates.
class CandidateDrawer {
 public:
  explicit CandidateDrawer(std::uint64_t seed);

  /// For the gate.
  void draw_regions();
  /// For the survey.
  void draw_ribbons();

 private:
  void locate(const Tableau& tableau);
  bool trace(detail::Region region, bool coarsely);

  Dice dice_;
  detail::Workers workers_{1};
  detail::Pyramid pyramid_;
  detail::Locator locator_;
  std::vector<detail::Region> regions_;
  detail::Coverage nothing_;
  detail::Coverage seen_;
  detail::Tracer tracer_;
  detail::Ribbon ribbon_;
  detail::LineScanner lines_;
};

}  // namespace scan39::training
