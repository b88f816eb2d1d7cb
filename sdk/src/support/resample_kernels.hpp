#pragma once

#include "support/kernel.hpp"

namespace scan39::detail {
namespace plain {

/// `count` values interpolated at start + i * step. Beyond its `size` (2 or more), `source` keeps its end
/// values.
void resample(const float* source, int size, float start, float step, int count, float* values);

}  // namespace plain

extern const Kernel<decltype(plain::resample)> resample;

}  // namespace scan39::detail
