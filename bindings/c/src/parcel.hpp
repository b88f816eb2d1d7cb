#pragma once

#include <memory>
#include <memory_resource>
#include <optional>
#include <ranges>
#include <string_view>
#include <vector>

#include "scan39/scan39.h"

namespace scan39::c {

/// Owns all that one result points to, so that scan39_free() can free results of every type.
class Parcel {
 public:
  /// Returns what `fill(parcel)` does, as a result for scan39_free().
  template <class Fill>
  static auto send(const Fill& fill) {
    auto parcel = std::make_unique<Parcel>();
    using Result = decltype(fill(*parcel));
    static_assert(alignof(Result) <= sizeof(Tag));
    const Result result = fill(*parcel);
    auto* tag = new (parcel->memory_.allocate(sizeof(Tag) + sizeof(Result), alignof(Tag))) Tag;
    tag->owner = parcel.release();
    return static_cast<const Result*>(new (tag + 1) Result(result));
  }

  static void destroy(const void* result) {
    if (result == nullptr) return;
    // Copied first: the tag lies in the memory that goes, and GCC may read it again after the destructor.
    const Parcel* const owner = (static_cast<const Tag*>(result) - 1)->owner;
    delete owner;
  }

  template <class Item>
  const Item* copy(const Item& item) {
    return new (allocate<Item>(1)) Item(item);
  }

  /// An array of `convert(item)` for each item.
  template <class Range, class Convert>
  auto array(const Range& range, const Convert& convert) {
    using Item = std::decay_t<decltype(convert(*range.begin()))>;
    Item* const first = allocate<Item>(range.size());
    Item* next = first;
    for (const auto& item : range) new (next++) Item(convert(item));
    return static_cast<const Item*>(first);
  }

  scan39_text text(std::string_view characters) {
    char* const data = allocate<char>(characters.size() + 1);
    data[characters.copy(data, characters.size())] = '\0';
    return {data, characters.size()};
  }

  /// Keeps a C++ value alive, for results that point into it.
  template <class Value>
  const Value& keep(Value value) {
    auto kept = std::make_shared<const Value>(std::move(value));
    kept_.push_back(kept);
    return *kept;
  }

 private:
  /// Stands just before a result.
  struct alignas(std::max_align_t) Tag {
    Parcel* owner;
  };

  template <class Item>
  Item* allocate(std::size_t count) {
    static_assert(std::is_trivially_destructible_v<Item>);
    return std::pmr::polymorphic_allocator<Item>(&memory_).allocate(count);
  }

  std::pmr::monotonic_buffer_resource memory_{std::pmr::new_delete_resource()};
  std::vector<std::shared_ptr<const void>> kept_;
};

}  // namespace scan39::c
