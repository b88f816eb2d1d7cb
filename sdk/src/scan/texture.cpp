#include "scan/texture.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "ribbon/grating.hpp"
#include "support/median.hpp"

namespace scan39::detail {
namespace {

constexpr int kLeastElements = 12;

/// An edge is clear from this share of its stronger neighbour's strength, and bars are when this share of
/// their edges is: blur weakens the edges of narrow elements before it merges them.
constexpr float kClearEdge = 0.6F;
constexpr float kClearShare = 0.9F;
/// Nor may more than this share of them be steps around merged elements.
constexpr float kMostMergedShare = 0.07F;
/// Clear Code 39 has this many characters in a row, whatever else is wrong with it, or half of its
/// characters.
constexpr int kLeastRun = 3;
constexpr int kElementsPerRunCharacter = 20;
/// Where overexposure or heavy print has swallowed the narrow bars or spaces, the rest are all alike: the
/// wide ones among them are less than this many times the narrow ones.
constexpr float kAlikeWidths = 1.5F;

}  // namespace

bool is_plainly_foreign(const Elements& elements, float first, float last, int longest_run,
                        std::vector<float>& scratch) {
  int begin = 1;
  int end = elements.count() - 1;
  while (begin < end && elements.start(begin) < first) ++begin;
  while (begin < end && elements.start(end) > last) --end;
  if (end - begin < kLeastElements ||
      longest_run >= std::clamp((end - begin) / kElementsPerRunCharacter, 2, kLeastRun))
    return false;
  const float* widths = elements.widths();
  const auto count = static_cast<float>(end - begin - 1);

  scratch.clear();
  for (int i = begin + 1; i < end; ++i) scratch.push_back(widths[i - 1] + widths[i]);
  if (is_grating(scratch, median_of(scratch), GratingShare::kAlongALine)) return true;

  int clear = 0;
  for (int i = begin + 1; i < end; ++i) {
    clear += elements.strength(i) >= kClearEdge * std::max(elements.strength(i - 1), elements.strength(i + 1))
                 ? 1
                 : 0;
  }
  const auto merged =
      std::ranges::count_if(elements.merged(), [&](float place) { return place > first && place < last; });
  float least_variety = std::numeric_limits<float>::max();
  for (const int colour : {0, 1}) {
    scratch.clear();
    for (int i = begin + colour; i < end; i += 2) scratch.push_back(widths[i]);
    std::ranges::sort(scratch);
    least_variety = std::min(least_variety, scratch[scratch.size() * 7 / 8] / scratch[scratch.size() / 8]);
  }
  return static_cast<float>(clear) >= kClearShare * count && least_variety >= kAlikeWidths &&
         static_cast<float>(merged) <= kMostMergedShare * count;
}

}  // namespace scan39::detail
