#include "fit/profile.hpp"

#include <cmath>

namespace scan39::detail {

void Profile::smooth(float variance, std::vector<float>& scratch) {
  // A pass that takes a quarter from each neighbour adds a variance of a half.
  const int passes = static_cast<int>(std::ceil(2 * variance));
  for (int pass = 0; pass < passes; ++pass) {
    const float share = variance / static_cast<float>(2 * passes);
    scratch = values;
    for (int i = 1; i + 1 < size(); ++i)
      values[i] = scratch[i] + share * (scratch[i - 1] + scratch[i + 1] - 2 * scratch[i]);
  }
}

void Profile::orient(const Profile& grey, bool mirrored, bool light_bars) {
  values = grey.values;
  visible = grey.visible;
  if (!light_bars) {
    for (float& value : values) value = -value;
  }
  if (mirrored) {
    std::reverse(values.begin(), values.end());
    visible = {size() - grey.visible.end, size() - grey.visible.first};
  }
}

}  // namespace scan39::detail
