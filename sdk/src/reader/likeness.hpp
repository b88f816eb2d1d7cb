#pragma once

#include <vector>

#include "reader/bar_line.hpp"
#include "reader/fragment.hpp"
#include "reader/sighting.hpp"

namespace scan39::detail {

/// Tells barcodes that were not read from wood grain, book spines and lettering, and Code 39 from other
/// symbologies. It keeps its memory from ribbon to ribbon.
class BarClassifier {
 public:
  /// Also sets `fragments` to the characters that the ribbon shows.
  Likeness classify(const Pyramid& pyramid, const Ribbon& ribbon, Fragments& fragments);

  /// Whether the last ribbon showed both ends of a label whose narrow elements have merged.
  [[nodiscard]] bool washed_out() const { return washed_out_; }

 private:
  bool washed_out_ = false;
  BarLine line_;
  std::vector<float> scratch_;
};

}  // namespace scan39::detail
