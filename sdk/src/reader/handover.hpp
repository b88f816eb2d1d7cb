#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "reader/pixels.hpp"
#include "reader/sighting.hpp"
#include "scan39/options.hpp"

namespace scan39::detail {

/// Hands barcodes that may be of another symbology to ReaderOptions::other_reader.
class Handover {
 public:
  /// Gives an other_raw() to each sighting that it reads. Bars that touch the edge of a frame which is not a
  /// `still` are left: a part of some symbologies is a valid symbol too.
  void offer(std::span<Sighting> sightings, const Pixels& pixels, const ReaderOptions& options, bool still);

 private:
  FrameView crop(const Corners& corners, const Pixels& pixels);

  std::vector<float> samples_;
  std::vector<std::uint8_t> grey_;
};

/// Fills in an empty identifier. Throws Error for a malformed one.
OtherSymbol with_valid_identifier(OtherSymbol symbol);

}  // namespace scan39::detail
