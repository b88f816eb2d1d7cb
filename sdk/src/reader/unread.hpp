#pragma once

#include "reader/bar_line.hpp"
#include "reader/candidate.hpp"
#include "reader/sighting.hpp"

// What can be said of a ribbon that was not read.
namespace scan39::detail {

/// Of its bars. Where they leave the frame, the outline reaches the edge.
Corners outline_of(const Pyramid& pyramid, const Ribbon& ribbon);

/// Tells unread barcodes from wood grain, book spines and lettering, and Code 39 from other symbologies, and
/// finds the reason. It keeps its memory from ribbon to ribbon.
class Diagnoser {
 public:
  /// Sets the sighting's likeness, hint and fragments.
  void diagnose(const Pyramid& pyramid, const Candidate& candidate, Sighting& sighting);

 private:
  BarLine line_;
};

}  // namespace scan39::detail
