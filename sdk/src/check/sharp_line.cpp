#include "check/sharp_line.hpp"

#include <algorithm>
#include <cmath>

#include "check/acceptance.hpp"
#include "check/verdict.hpp"

namespace scan39::detail {
namespace {

/// From squared errors, in those of the winner. A rival has some element off by a whole extra, less the
/// `error` that the winner has there.
float lead_for(float error) {
  constexpr float kShareOfWorst = 0.6F;  // The worst element's squared error overstates the character's.
  constexpr float kLeastSquaredError = 0.01F;
  return ((1 - error) * (1 - error) - error * error) / (kShareOfWorst * error * error + kLeastSquaredError);
}

/// Without the growth of its outer bars.
Place place_of(const SharpLine& line, std::size_t index) {
  const float start = line.edges[index * kEdges];
  const float end = line.edges[index * kEdges + kElements];
  const float growth = line.print.growth * (end - start) / (line.print.character_width() + line.print.growth);
  return {start + growth / 2, end - growth / 2};
}

/// Of one character on one line, or 0 if it is not sharp. `step` is the size of a column in pixels.
float lead_of(const SharpLine& line, std::size_t index, float step) {
  const float extra = line.print.ratio - 1;
  const float narrow = place_of(line, index).width() / line.print.character_width();
  if (extra < kAcceptance.least_extra || extra * narrow * step < kAcceptance.least_extra_pixels) return 0;
  const std::span edges = line.edges.subspan(index * kEdges, kEdges);
  float worst = 0;
  for (int element = 0; element < kElements; ++element) {
    const float expected = (is_wide(line.values[index], element) ? line.print.ratio : 1) +
                           (element % 2 == 0 ? line.print.growth : -line.print.growth);
    worst = std::max(worst, std::abs(edges[element + 1] - edges[element] - expected * narrow));
  }
  const auto size = [](float strength) { return std::abs(strength); };
  const auto [weakest, strongest] =
      std::ranges::minmax(line.strengths.subspan(index * kEdges, kEdges), {}, size);
  const float error = worst / (extra * narrow);
  const bool is_sharp = error <= kAcceptance.most_width_error &&
                        size(weakest) >= kAcceptance.least_edge_share * size(strongest);
  return is_sharp ? lead_for(error) : 0;
}

}  // namespace

bool spell_sharp(const Path& path, const SharpLine& upper, const SharpLine& lower, Spelling& spelling) {
  if (!std::ranges::equal(upper.values, lower.values) ||
      std::abs(upper.edges[0] - lower.edges[0]) > place_of(upper, 0).width() / 2)
    return false;
  spelling.characters.clear();
  for (std::size_t index = 0; index < upper.values.size(); ++index) {
    const float lead = std::min(lead_of(upper, index, path.step()), lead_of(lower, index, path.step()));
    if (lead < kAcceptedLead) return false;
    // The outline runs midway between the two lines.
    const Place a = place_of(upper, index);
    const Place b = place_of(lower, index);
    spelling.characters.push_back({.place = {(a.start + b.start) / 2, (a.end + b.end) / 2},
                                   .winner = {upper.values[index], lead},
                                   .follows_blank = true});
  }
  spelling.path = &path;
  spelling.print = upper.print;
  spelling.light_bars = upper.light_bars;
  spelling.ends = {};
  for (const int side : {0, 1}) {
    spelling.paper[side] =
        std::min(upper.paper[side], lower.paper[side]) / spelling.narrow(side * (spelling.count() - 1));
  }
  return true;
}

}  // namespace scan39::detail
