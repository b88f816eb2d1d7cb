#pragma once

#include <hwy/cache_control.h>

#include <cstddef>
#include <cstdint>

namespace scan39::detail {

/// In bytes, on most processors.
inline constexpr std::ptrdiff_t kCacheLine = 64;

/// Asks for the cache line at an offset from `base`. That never faults, so it may lie beyond any array.
/// It must be inlined, and so must a caller that does nothing else: GCC drops a call that changes no memory.
HWY_INLINE void fetch(const void* base, std::ptrdiff_t bytes) {
  hwy::Prefetch(reinterpret_cast<const char*>(reinterpret_cast<std::uintptr_t>(base) +
                                              bytes));  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace scan39::detail
