#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace scan39::detail {

/// Gives memory that begins on a cache line, so that wide vectors of it do not straddle two.
template <class Item>
struct LineAllocator {
  using value_type = Item;  // NOLINT(readability-identifier-naming)
  static constexpr std::align_val_t kLine{64};

  LineAllocator() = default;
  template <class Other>
  explicit LineAllocator(const LineAllocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) {
    return static_cast<Item*>(::operator new(count * sizeof(Item), kLine));
  }
  void deallocate(Item* items, std::size_t /*count*/) { ::operator delete(items, kLine); }
  bool operator==(const LineAllocator&) const = default;
};

template <class Item>
using AlignedVector = std::vector<Item, LineAllocator<Item>>;

}  // namespace scan39::detail
