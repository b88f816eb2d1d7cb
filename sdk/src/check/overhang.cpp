#include "check/overhang.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/median.hpp"
#include "support/vector2.hpp"

namespace scan39::detail {
namespace {

/// Of a character and its gap, so that each is a little wider than a narrow element.
constexpr int kStretches = 12;
/// A stretch is held against the median of nine that are so many apart. That follows a shadow, and passes
/// over a cover as wide as a character.
constexpr int kAroundStep = 4;
/// A mark of 1 is so many deviations of the bars, and so many usual marks of its side, which may be
/// lettering.
constexpr float kFaintest = 0.1F;
constexpr float kOverUsual = 2.5F;
/// Sideways for each step down. The scorer sees steeper marks by their place at each height.
constexpr float kMostSlant = 0.25F;

}  // namespace

void Overhang::measure_side(std::span<const float> paper, const Chain& chain, Exposure exposure,
                            std::vector<float>& marks) {
  const auto columns = static_cast<int>(paper.size());
  greys_.clear();
  for (const Glance& glance : chain.characters) {
    const float gap = &glance == &chain.characters.back() ? 0 : (&glance + 1)->place.start - glance.place.end;
    const float step = (glance.place.width() + gap) / kStretches;
    for (int stretch = 0; stretch < kStretches; ++stretch) {
      const float start = glance.place.start + static_cast<float>(stretch) * step;
      const int first = std::clamp(static_cast<int>(start), 0, columns - 1);
      const int end = std::clamp(static_cast<int>(start + step), first + 1, columns);
      greys_.push_back(std::accumulate(paper.begin() + first, paper.begin() + end, 0.0F) /
                       static_cast<float>(end - first));
    }
  }
  const auto count = static_cast<int>(greys_.size());
  marks.resize(count);
  for (int index = 0; index < count; ++index) {
    std::array<float, 9> around{};
    const int first = std::clamp(index - 4 * kAroundStep, 0, count - 1 - 8 * kAroundStep);
    for (int i = 0; i < 9; ++i) around[i] = greys_[first + i * kAroundStep];
    marks[index] = greys_[index] - median_of(around);
  }
  std::ranges::transform(marks, greys_.begin(), [](float mark) { return std::abs(mark); });
  const float unit = kFaintest * exposure.deviation + kOverUsual * median_of(greys_);
  for (float& mark : marks) mark /= unit;
}

void Overhang::measure(Strip& strip, const Chain& chain, Exposure exposure) {
  const auto columns = static_cast<std::size_t>(strip.columns());
  measure_side({strip.height(0), columns}, chain, exposure, marks_[0]);
  measure_side({strip.height(Strip::kHeights - 1), columns}, chain, exposure, marks_[1]);
  const Place middle = chain.characters[chain.characters.size() / 2].place;
  const float height = 2 * length(strip.path().station_at(middle.start).down) / strip.path().step();
  most_slant_ = 1 + static_cast<int>(kMostSlant * height * kStretches / middle.width());
}

float Overhang::at(int character) const {
  const int last = static_cast<int>(marks_[0].size()) - 1;
  float plainest = 0;
  for (int stretch = character * kStretches - 1; stretch <= (character + 1) * kStretches; ++stretch) {
    for (int slant = -most_slant_; slant <= most_slant_; ++slant) {
      const auto [darker, lighter] = std::minmax(marks_[0][std::clamp(stretch + slant / 2, 0, last)],
                                                 marks_[1][std::clamp(stretch + slant / 2 - slant, 0, last)]);
      plainest = std::max({plainest, darker, -lighter});
    }
  }
  return plainest;
}

}  // namespace scan39::detail
