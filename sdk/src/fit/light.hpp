#pragma once

#include <vector>

#include "fit/strip.hpp"

namespace scan39::detail {

/// Takes the edges of shadows and the bands of a flickering lamp out of a strip. They dim ink and paper
/// alike, so the peaks between the bars show how much light each place got. A cover has no peaks, and stays
/// what it is. No proposal takes part, so none can print itself on the strip.
class LightMeter {
 public:
  /// For dark, sharp bars in the columns `bars`. Returns false, and leaves the strip as it is, when the light
  /// there is even enough.
  bool even_out(Strip& strip, Span bars);

 private:
  struct Peak {
    int column;
    float grey;
  };
  static void find_peaks(const float* greys, int columns, std::vector<Peak>& peaks);
  static void divide(const std::vector<Peak>& peaks, float level, int columns, float* greys);

  std::array<std::vector<Peak>, Strip::kMaxBands> peaks_;
  std::vector<float> levels_;
};

}  // namespace scan39::detail
