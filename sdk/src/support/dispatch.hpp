#pragma once

// Included by each kernel file before any Highway header.

// Only the targets that the tests can reach are built, whatever a later Highway adds. Other processors take
// the next one down. The bit after NEON's is NEON without AES, which Highway 1.0.3 has no name for.
#define HWY_DISABLED_TARGETS \
  (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | (HWY_NEON << 1) | HWY_WASM | HWY_EMU128 | HWY_SCALAR))

#include <hwy/targets.h>

#include <iterator>

#include "support/kernel.hpp"

/// Whether the target being compiled has vectors. The others take the plain loops.
#define SCAN39_HAS_VECTORS (HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128)

/// Joins `plain::name` and each target's `name` into the Kernel `name`.
#define SCAN39_DEFINE_KERNEL(name)                                              \
  HWY_EXPORT(name);                                                             \
  constinit const Kernel<decltype(plain::name)> name {                          \
    &plain::name, HWY_DISPATCH_TABLE(name), std::size(HWY_DISPATCH_TABLE(name)) \
  }
