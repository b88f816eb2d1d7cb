#pragma once

#include <functional>
#include <optional>

namespace scan39::detail {

/// The mean of what `pick` gives for each item, leaving out the items for which it gives nothing.
template <typename Values, typename Pick = std::identity>
std::optional<double> mean_of(const Values& values, Pick pick = {}) {
  double sum = 0;
  int count = 0;
  for (const auto& item : values) {
    if (const std::optional<double> value = pick(item)) {
      sum += *value;
      ++count;
    }
  }
  return count > 0 ? std::optional(sum / count) : std::nullopt;
}

}  // namespace scan39::detail
