#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

namespace scan39::detail {

/// Where the target in use stands in Highway's tables, or 0 for the plain loops. The choice is kept
/// apart from Highway's own, which other libraries in the process share.
std::size_t vector_target_index();

/// A function that is written twice: as the plain loop that defines it, and once for all vector targets.
template <class Function>
struct Kernel {
  Function* plain;
  Function* const* targets;
  std::size_t target_count;

  template <class... Arguments>
  auto operator()(Arguments&&... arguments) const {
    const std::size_t index = vector_target_index();
    return (index == 0 ? plain
                       : targets[std::min(index, target_count - 1)])(std::forward<Arguments>(arguments)...);
  }
};

/// Kernels use vectors of at most this many floats, and may write a last vector whole.
inline constexpr int kMaxLanes = 8;
/// Kernels load these. Highway 1.0 builds an Iota() lane by lane in memory, which stalls the load that
/// follows.
inline constexpr std::array<float, kMaxLanes> kLaneNumbers = {0, 1, 2, 3, 4, 5, 6, 7};

/// Makes `buffer` hold at least `count` items and a vector more. It never shrinks, so reuse is free.
template <class Item>
Item* room_for(std::vector<Item>& buffer, int count) {
  const auto needed = static_cast<std::size_t>(count) + kMaxLanes;
  if (buffer.size() < needed) buffer.resize(needed + needed / 4);
  return buffer.data();
}

}  // namespace scan39::detail
