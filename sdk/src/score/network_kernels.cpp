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

/// The sums of `kRows` rows of inputs, for `kVectors` vectors of outputs.
template <int kRows, int kVectors>
class Tile {
 public:
  HWY_INLINE Tile(const Layer& layer, int first_output)
      : layer_(layer), weights_(layer.weights + 2 * first_output) {
    HWY_UNROLL(12)
    for (int i = 0; i < kRows * kVectors; ++i) sums_[i] = other_sums_[i] = hn::Zero(Sums());
    add(layer.inputs * layer.outputs, kBiasInputs.data(), 0);
  }

  /// Adds a pair of inputs from each row, whose weights are `offset` into the layer's.
  HWY_INLINE void add(int offset, const std::int16_t* inputs, std::ptrdiff_t stride) {
    std::array<hn::Vec<Words>, kVectors> weights;
    HWY_UNROLL(8)
    for (int vector = 0; vector < kVectors; ++vector) {
      weights[vector] = hn::PromoteTo(
          Words(), hn::LoadU(hn::Rebind<std::int8_t, Words>(), weights_ + offset + 2 * kLanes * vector));
    }
    HWY_UNROLL(6)
    for (int row = 0; row < kRows; ++row) {
      std::int32_t pair = 0;
      std::memcpy(&pair, inputs + row * stride, sizeof pair);
      const auto both = hn::BitCast(Words(), hn::Set(Sums(), pair));
      HWY_UNROLL(8)
      for (int vector = 0; vector < kVectors; ++vector) {
        const int i = row * kVectors + vector;
        sums_[i] = hn::ReorderWidenMulAccumulate(Sums(), weights[vector], both, sums_[i], other_sums_[i]);
      }
    }
  }

  HWY_INLINE void store(std::int16_t* outputs, std::ptrdiff_t stride) const {
    const Sums d;
    const hn::Rebind<std::int16_t, Sums> narrow;
    HWY_UNROLL(12)
    for (int i = 0; i < kRows * kVectors; ++i) {
      const auto sum =
          hn::Add(hn::RearrangeToOddPlusEven(sums_[i], other_sums_[i]), hn::Set(d, 1 << (kWeightBits - 1)));
      hn::StoreU(hn::DemoteTo(narrow, hn::Max(hn::ShiftRight<kWeightBits>(sum), hn::Set(d, layer_.floor))),
                 narrow, outputs + i / kVectors * stride + i % kVectors * kLanes);
    }
  }

 private:
  const Layer layer_;
  const std::int8_t* weights_;
  std::array<hn::Vec<Sums>, std::size_t{kRows} * kVectors> sums_;
  std::array<hn::Vec<Sums>, std::size_t{kRows} * kVectors> other_sums_;
};

// Three instructions for 16 weights in AVX2: widen, multiply in pairs, add. Bound by the widening.
void apply_layer(const Layer& layer, const std::int16_t* inputs, std::int16_t* outputs) {
  constexpr int kVectors = 8;
  for (int first = 0; first < layer.outputs; first += kVectors * kLanes) {
    Tile<1, kVectors> tile(layer, first);
    for (int input = 0; input < layer.inputs; input += 2) tile.add(input * layer.outputs, inputs + input, 0);
    tile.store(outputs + first, 0);
  }
}

/// Each word of `bytes` has two unsigned ones, and each of `weights` two signed ones. Their products are
/// added, up to what a word holds.
HWY_INLINE hn::Vec<Words> multiply_pairs(hn::Vec<Words> bytes, hn::Vec<Words> weights) {
  // One instruction in place of eight, which Highway offers only after the version that Debian 12 has.
#if HWY_ARCH_X86 && HWY_MAX_BYTES > 16
  return hn::Vec<Words>{_mm256_maddubs_epi16(bytes.raw, weights.raw)};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_SSE4
  return hn::Vec<Words>{_mm_maddubs_epi16(bytes.raw, weights.raw)};
#else
  const auto low = hn::Set(Words(), 255);
  return hn::SaturatedAdd(hn::Mul(hn::And(bytes, low), hn::ShiftRight<8>(hn::ShiftLeft<8>(weights))),
                          hn::Mul(hn::And(hn::ShiftRight<8>(bytes), low), hn::ShiftRight<8>(weights)));
#endif
}

// Three instructions for 32 weights in AVX2. Bound by the second cache, from which the weights come.
void apply_layer_coarsely(const Layer& layer, const std::int16_t* inputs, std::int16_t* outputs) {
  const Words d;
  const hn::Rebind<std::uint8_t, Words> narrow;
  constexpr int kWords = 2 * kLanes;
  constexpr int kVectors = 4;
  std::array<std::uint8_t, kWidestLayer + kBiasInputs.size()> bytes;
  for (int input = 0; input < layer.inputs; input += kWords) {
    const auto steps = hn::MulFixedPoint15(hn::LoadU(d, inputs + input), hn::Set(d, (1 << 15) / kCoarseStep));
    hn::StoreU(hn::DemoteTo(narrow, steps), narrow, bytes.data() + input);
  }
  bytes[layer.inputs] = kBiasInputs[0] / kCoarseStep;
  bytes[layer.inputs + 1] = kBiasInputs[1] / kCoarseStep;
  const auto scale = hn::Set(d, kCoarseStep << (15 - kWeightBits));
  for (int first = 0; first < layer.outputs; first += kVectors * kWords) {
    std::array<hn::Vec<Words>, kVectors> sums;
    sums.fill(hn::Zero(d));
    for (int input = 0; input <= layer.inputs; input += 2) {
      std::int16_t pair = 0;
      std::memcpy(&pair, bytes.data() + input, sizeof pair);
      const std::int8_t* weights = layer.weights + input * layer.outputs + 2 * first;
      HWY_UNROLL(4)
      for (int vector = 0; vector < kVectors; ++vector) {
        const auto some = hn::LoadU(hn::Repartition<std::int8_t, Words>(), weights + 2 * kWords * vector);
        const auto products = multiply_pairs(hn::Set(d, pair), hn::BitCast(d, some));
        sums[vector] = hn::SaturatedAdd(sums[vector], hn::MulFixedPoint15(products, scale));
      }
    }
    for (int vector = 0; vector < kVectors; ++vector)
      hn::StoreU(hn::Max(sums[vector], hn::Set(d, layer.floor)), d, outputs + first + vector * kWords);
  }
}

// Rows share the widening, which leaves little more than two instructions for 16 products. Six rows of two
// vectors fill the 16 registers of AVX2.
template <int kRows>
HWY_INLINE void apply_in_tiles(const Layer& layer, LayerRows rows) {
  constexpr int kVectors = 2;
  for (; rows.count >= kRows; rows.count -= kRows) {
    for (int first = 0; first < layer.outputs; first += kVectors * kLanes) {
      Tile<kRows, kVectors> tile(layer, first);
      for (int input = 0; input < layer.inputs; input += 2)
        tile.add(input * layer.outputs, rows.inputs + input, rows.input_stride);
      tile.store(rows.outputs + first, rows.output_stride);
    }
    if (rows.count == kRows) return;
    rows.inputs += kRows * rows.input_stride;
    rows.outputs += kRows * rows.output_stride;
  }
  if constexpr (kRows > 1) apply_in_tiles<kRows - 1>(layer, rows);
}

void apply_layer_to_rows(const Layer& layer, const LayerRows& rows) { apply_in_tiles<6>(layer, rows); }

#else
using plain::apply_layer, plain::apply_layer_coarsely, plain::apply_layer_to_rows;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

void plain::apply_layer(const Layer& layer, const std::int16_t* inputs, std::int16_t* outputs) {
  std::array<std::int32_t, kWidestLayer> sums{};
  const std::int8_t* weights = layer.weights;
  for (int input = 0; input <= layer.inputs; input += 2) {
    const std::int16_t* pair = input < layer.inputs ? inputs + input : kBiasInputs.data();
    for (int output = 0; output < layer.outputs; ++output, weights += 2)
      sums[output] += weights[0] * pair[0] + weights[1] * pair[1];
  }
  for (int output = 0; output < layer.outputs; ++output) {
    outputs[output] = static_cast<std::int16_t>(
        std::clamp<std::int32_t>((sums[output] + (1 << (kWeightBits - 1))) >> kWeightBits, layer.floor,
                                 std::numeric_limits<std::int16_t>::max()));
  }
}

void plain::apply_layer_coarsely(const Layer& layer, const std::int16_t* inputs, std::int16_t* outputs) {
  using Word = std::numeric_limits<std::int16_t>;
  const auto bounded = [](int value) {
    return static_cast<std::int16_t>(std::clamp<int>(value, Word::min(), Word::max()));
  };
  const auto byte_of = [](int value) { return std::min(255, (value + kCoarseStep / 2) / kCoarseStep); };
  std::fill_n(outputs, layer.outputs, 0);
  const std::int8_t* weights = layer.weights;
  for (int input = 0; input <= layer.inputs; input += 2) {
    const std::int16_t* pair = input < layer.inputs ? inputs + input : kBiasInputs.data();
    const std::array bytes = {byte_of(pair[0]), byte_of(pair[1])};
    for (int output = 0; output < layer.outputs; ++output, weights += 2) {
      const int products = bounded(weights[0] * bytes[0] + weights[1] * bytes[1]);
      outputs[output] =
          bounded(outputs[output] + ((products * kCoarseStep + (1 << (kWeightBits - 1))) >> kWeightBits));
    }
  }
  for (int output = 0; output < layer.outputs; ++output)
    outputs[output] = std::max(outputs[output], layer.floor);
}

void plain::apply_layer_to_rows(const Layer& layer, const LayerRows& rows) {
  for (std::ptrdiff_t row = 0; row < rows.count; ++row)
    plain::apply_layer(layer, rows.inputs + row * rows.input_stride, rows.outputs + row * rows.output_stride);
}

SCAN39_DEFINE_KERNEL(apply_layer);
SCAN39_DEFINE_KERNEL(apply_layer_coarsely);
SCAN39_DEFINE_KERNEL(apply_layer_to_rows);

}  // namespace scan39::detail
#endif
