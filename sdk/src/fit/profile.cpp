#include "fit/profile.hpp"

namespace scan39::detail {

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
