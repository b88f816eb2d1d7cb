#include "check/overhang.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "check/acceptance.hpp"
#include "support/kernel.hpp"
#include "support/median.hpp"

namespace scan39::detail {
namespace {

/// Stretches of about 4 X, the narrowest cover that can pass for a blurred character's bars.
constexpr int kStretchesPerCharacter = 3;

/// A stretch is held against the median of so many to each side. That follows the edge of a shadow, and
/// passes over a cover that is a little wider than a character.
constexpr int kAround = 5;

/// How far the lines keep from the ends of the bars, in sigmas of blur. Nearer, the bars still show.
constexpr float kClearance = 2.5F;

}  // namespace

void Overhang::measure(const Path& path, const SymbolFit& fit, bool mirrored) {
  const float half_height = length(path.station_at(static_cast<float>(path.columns()) / 2).down);
  const float height = 1 + kClearance * fit.appearance.blur * path.step() / std::max(1.0F, half_height);
  const std::span line(room_for(samples_, path.columns()), path.columns());
  for (const int side : {0, 1}) {
    path.sample(side == 0 ? -height : height, line.data());
    if (mirrored) std::ranges::reverse(line);
    measure_side(line, fit, marks_[side]);
  }
}

void Overhang::measure_side(std::span<const float> line, const SymbolFit& fit, std::vector<Mark>& marks) {
  const auto columns = static_cast<int>(line.size());
  levels_.clear();
  for (const FittedCharacter& character : fit.characters) {
    const Placement& place = character.place;
    const float left = place.centre - place.width / 2;
    const float width = place.width / kStretchesPerCharacter;
    for (int stretch = 0; stretch < kStretchesPerCharacter; ++stretch) {
      const float start = left + static_cast<float>(stretch) * width;
      const int first = std::clamp(static_cast<int>(std::lrint(start)), 0, columns - 1);
      const int end = std::clamp(static_cast<int>(std::lrint(start + width)), first + 1, columns);
      levels_.push_back(std::accumulate(line.begin() + first, line.begin() + end, 0.0F) /
                        static_cast<float>(end - first));
    }
  }

  const auto count = static_cast<int>(levels_.size());
  steps_.clear();
  for (int i = 1; i < count; ++i) steps_.push_back(std::abs(levels_[i] - levels_[i - 1]));
  const float above_texture = kAcceptance.overhang_steps * median_of(steps_);
  marks.resize(count);
  for (int i = 0; i < count; ++i) {
    const int reach = std::min({kAround, i, count - 1 - i});
    std::array<float, 2 * kAround + 1> around{};
    std::copy_n(levels_.begin() + (i - reach), 2 * reach + 1, around.begin());
    const float contrast = std::max(1.0F, fit.characters[i / kStretchesPerCharacter].contrast);
    const float lighter = levels_[i] - median_of(std::span(around).first(2 * reach + 1));
    marks[i] = {lighter / contrast, std::abs(lighter) > above_texture};
  }
}

bool Overhang::crosses(int index) const {
  for (int i = index * kStretchesPerCharacter; i < (index + 1) * kStretchesPerCharacter; ++i) {
    const Mark& above = marks_[0][i];
    const Mark& below = marks_[1][i];
    const auto [darker, lighter] = std::minmax(above.lighter, below.lighter);
    if ((above.stands_out || below.stands_out) && std::max(darker, -lighter) > kAcceptance.least_overhang)
      return true;
  }
  return false;
}

}  // namespace scan39::detail
