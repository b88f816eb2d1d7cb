#pragma once

// Included by each kernel file before any Highway header.

// Only the targets that the tests can reach are built; SSSE3 and SVE processors take the next one down.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

#include <hwy/targets.h>

#include <cstddef>

namespace scan39::detail {

/// Where the target in use stands in Highway's tables, or 0 for the plain loops. The choice is kept
/// apart from Highway's own, which other libraries in the process share.
std::size_t vector_target_index();

}  // namespace scan39::detail

/// Whether the target being compiled has vectors. Kernels for the one-lane target are the plain loops.
#define SCAN39_HAS_VECTORS (HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128)

/// The kernel `name` for the target in use. `plain::name` is the loop that defines it.
#if HWY_TARGETS == HWY_STATIC_TARGET
#define SCAN39_KERNEL(name) (vector_target_index() == 0 ? &plain::name : &HWY_STATIC_DISPATCH(name))
#else
#define SCAN39_KERNEL(name) \
  (vector_target_index() == 0 ? &plain::name : HWY_DISPATCH_TABLE(name)[vector_target_index()])
#endif
