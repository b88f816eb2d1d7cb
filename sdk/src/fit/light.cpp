#include "fit/light.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/median.hpp"

namespace scan39::detail {
namespace {

/// A peak stands out from the bars beside it by this factor, after so many grey levels are added to both,
/// which keeps noise in the dark from making peaks.
constexpr float kPeakFactor = 1.2F;
constexpr float kDarkness = 6;

/// A light stretch of more columns than this, such as a quiet zone, is measured at both of its ends.
constexpr int kLongStretch = 3 * static_cast<int>(kProfileColumnsPerElement);

/// Light is uneven when the peaks this far from the brightest and from the darkest differ by a factor. Blur
/// alone lowers the peaks of narrow spaces by less.
constexpr float kTailShare = 0.08F;
constexpr float kUnevenLight = 1.5F;

}  // namespace

void LightMeter::find_peaks(const float* greys, int columns, std::vector<Peak>& peaks) {
  const auto is_lighter = [&](int a, int b) {
    return greys[a] + kDarkness > kPeakFactor * (greys[b] + kDarkness);
  };
  const auto add_top = [&](int first, int end) {
    const float* top = std::max_element(greys + first, greys + end);
    peaks.push_back({static_cast<int>(top - greys), std::max(kDarkness, *top)});
  };
  peaks.clear();
  for (int column = 0; column < columns;) {
    const int rise = column;
    for (int top = column; column < columns && !is_lighter(top, column); ++column) {
      if (greys[column] > greys[top]) top = column;
    }
    if (column - rise > kLongStretch) {
      add_top(rise, rise + kLongStretch / 2);
      add_top(column - kLongStretch / 2, column);
    } else {
      add_top(rise, column);
    }
    for (int bottom = column; column < columns && !is_lighter(column, bottom); ++column) {
      if (greys[column] < greys[bottom]) bottom = column;
    }
  }
  // A median of three follows a step in the light, and passes over a wide space, whose peak is higher.
  float before = peaks.front().grey;
  for (std::size_t i = 0; i + 1 < peaks.size(); ++i)
    before = std::exchange(peaks[i].grey, median_of(before, peaks[i].grey, peaks[i + 1].grey));
}

void LightMeter::divide(const std::vector<Peak>& peaks, float level, int columns, float* greys) {
  std::size_t next = 0;
  for (int column = 0; column < columns; ++column) {
    while (next + 1 < peaks.size() && peaks[next].column < column) ++next;
    const Peak& from = peaks[next > 0 ? next - 1 : 0];
    const Peak& to = peaks[next];
    const float share =
        static_cast<float>(column - from.column) / static_cast<float>(std::max(1, to.column - from.column));
    greys[column] *= level / std::lerp(from.grey, to.grey, std::clamp(share, 0.0F, 1.0F));
  }
}

bool LightMeter::even_out(Strip& strip, Span bars) {
  levels_.clear();
  for (int band = 0; band < strip.band_count(); ++band) {
    find_peaks(strip.band(band), strip.columns(), peaks_[band]);
    for (const Peak& peak : peaks_[band]) {
      if (peak.column >= bars.first && peak.column < bars.end) levels_.push_back(peak.grey);
    }
  }
  if (levels_.empty()) return false;
  const auto tail = static_cast<std::ptrdiff_t>(kTailShare * static_cast<float>(levels_.size()));
  std::ranges::nth_element(levels_, levels_.begin() + tail);
  const float dark = levels_[tail];
  std::ranges::nth_element(levels_, levels_.end() - 1 - tail);
  const float bright = *(levels_.end() - 1 - tail);
  if (!(bright > kUnevenLight * dark)) return false;
  for (int band = 0; band < strip.band_count(); ++band)
    divide(peaks_[band], bright, strip.columns(), strip.band(band));
  return true;
}

}  // namespace scan39::detail
