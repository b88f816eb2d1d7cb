#pragma once

// Included by each kernel file before any Highway header.

// Only the targets that the tests can reach are built; SSSE3 and SVE processors take the next one down.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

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
