#include "score/network_kernels.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "score/network_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

namespace hn = hwy::HWY_NAMESPACE;

using Sums = hn::CappedTag<std::int32_t, kMaxLanes>;
using Words = hn::Repartition<std::int16_t, Sums>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Sums()));
constexpr int kVectors = 8;

// Three instructions for 16 weights in AVX2: widen, multiply in pairs, add. Bound by the two pipes that widen
// and multiply. About half of the pairs that a rectifier leaves are zero, and those are skipped.
void apply_layer(const Layer& layer, const std::int16_t* inputs, std::int16_t* outputs) {
  const Sums d;
  std::array<std::int32_t, kWidestLayer / 2 + 1> pairs;
  std::array<std::int32_t, kWidestLayer / 2 + 1> offsets;
  int count = 0;
  for (int pair = 0; pair < layer.input_pairs; ++pair) {
    std::int32_t both = 0;
    std::memcpy(&both, inputs + 2 * pair, sizeof both);
    pairs[count] = both;
    offsets[count] = 2 * pair * layer.outputs;
    count += both != 0 ? 1 : 0;
  }
  for (int first = 0; first < layer.outputs; first += kVectors * kLanes) {
    std::array<hn::Vec<Sums>, kVectors> sums;
    std::array<hn::Vec<Sums>, kVectors> other_sums;
    sums.fill(hn::Zero(d));
    other_sums.fill(hn::Zero(d));
    for (int i = 0; i < count; ++i) {
      const auto both = hn::BitCast(Words(), hn::Set(d, pairs[i]));
      const std::int8_t* weights = layer.weights + offsets[i] + 2 * first;
      HWY_UNROLL(8)
      for (int vector = 0; vector < kVectors; ++vector) {
        const auto bytes = hn::LoadU(hn::Rebind<std::int8_t, Words>(), weights + 2 * kLanes * vector);
        sums[vector] = hn::ReorderWidenMulAccumulate(d, hn::PromoteTo(Words(), bytes), both, sums[vector],
                                                     other_sums[vector]);
      }
    }
    HWY_UNROLL(8)
    for (int vector = 0; vector < kVectors; ++vector) {
      const auto sum = hn::Add(hn::RearrangeToOddPlusEven(sums[vector], other_sums[vector]),
                               hn::Set(d, 1 << (kWeightBits - 1)));
      const hn::Rebind<std::int16_t, Sums> narrow;
      hn::StoreU(hn::DemoteTo(narrow, hn::Max(hn::ShiftRight<kWeightBits>(sum), hn::Set(d, layer.floor))),
                 narrow, outputs + first + vector * kLanes);
    }
  }
}

#else
using plain::apply_layer;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::apply_layer(const Layer& layer, const std::int16_t* inputs, std::int16_t* outputs) {
  std::array<std::int32_t, kWidestLayer> sums{};
  const std::int8_t* weights = layer.weights;
  for (int pair = 0; pair < layer.input_pairs; ++pair, inputs += 2) {
    for (int output = 0; output < layer.outputs; ++output, weights += 2)
      sums[output] += weights[0] * inputs[0] + weights[1] * inputs[1];
  }
  for (int output = 0; output < layer.outputs; ++output) {
    outputs[output] = static_cast<std::int16_t>(
        std::clamp<std::int32_t>((sums[output] + (1 << (kWeightBits - 1))) >> kWeightBits, layer.floor,
                                 std::numeric_limits<std::int16_t>::max()));
  }
}

SCAN39_DEFINE_KERNEL(apply_layer);

}  // namespace scan39::detail
#endif
