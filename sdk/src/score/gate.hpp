#pragma once

#include <array>
#include <vector>

#include "locate/region.hpp"
#include "score/network.hpp"
#include "support/workers.hpp"

namespace scan39::detail {

/// Turns away regions that are lettering, a grating or texture, before they are traced. A small network tells
/// them from barcodes of any symbology by one patch in their middle.
class Gate {
 public:
  /// Only those that are Region::located are tested. The rest keep their order.
  void sift(const Pyramid& pyramid, Workers& workers, std::vector<Region>& regions);

 private:
  std::vector<float> odds_;
};

/// That network. Training and reading cut their windows with the same function.
namespace gate {

/// A window has so many columns across the bars, each of so many rows. Then come the facts: what the locator
/// knows of the region, and the exposure.
inline constexpr int kColumns = 64;
inline constexpr int kRows = 8;
inline constexpr int kFacts = 12;

/// The convolutions leave 30, 14 and 6 places. The first output is the natural log odds of a barcode.
inline constexpr std::array<LayerShape, 5> kLayers = {
    {{6 * kRows, 16}, {4 * 16, 32}, {4 * 32, 32}, {6 * 32 + kFacts, 64}, {64, 16}}};
inline constexpr int kConvolutions = 3;

using Window = std::array<Value, kColumns * kRows + kFacts>;
Window cut_window(const Pyramid& pyramid, const Region& region);

}  // namespace gate
}  // namespace scan39::detail
