#include "score/network_kernels.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "score/network_kernels.cpp"
#include <hwy/foreach_target.h>

#include "support/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

// Layers take the widest vectors that there are.
using Sums = hn::CappedTag<std::int32_t, 16>;
using SumVector = hn::Vec<Sums>;
constexpr int kSumLanes = static_cast<int>(hn::MaxLanes(Sums()));

/// Adds the four products of the bytes in each lane to its sum: three instructions for 32 products in AVX2.
struct InPairs {
  HWY_INLINE static void add(SumVector values, SumVector weights, SumVector& sums) {
#if HWY_ARCH_X86 && HWY_MAX_BYTES > 32
    sums.raw = _mm512_add_epi32(
        sums.raw, _mm512_madd_epi16(_mm512_maddubs_epi16(values.raw, weights.raw), _mm512_set1_epi16(1)));
#else
    const WordVector pairs = multiply_pairs(hn::BitCast(Words(), values), hn::BitCast(Words(), weights));
#if HWY_ARCH_ARM
    sums.raw = vpadalq_s16(sums.raw, pairs.raw);
#else
    sums = hn::Add(sums, multiply_word_pairs(pairs, hn::Set(Words(), 1)));
#endif
#endif
  }
};

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3 && defined(__GNUC__)
/// The same in one instruction, which most processors with AVX-512 have.
struct InFours {
  HWY_INLINE static void add(SumVector values, SumVector weights, SumVector& sums) {
    asm("vpdpbusd %2, %1, %0" : "+v"(sums.raw) : "v"(values.raw), "v"(weights.raw));
  }
};
bool can_add_fours() {
  static const bool kCan = (hwy::SupportedTargets() & HWY_AVX3_DL) != 0;
  return kCan;
}
#else
using InFours = InPairs;
constexpr bool can_add_fours() { return false; }
#endif

HWY_INLINE void put(SumVector sums, Value* outputs) {
  const SumVector scaled =
      hn::ShiftRight<kWeightBits>(hn::Add(sums, hn::Set(Sums(), 1 << (kWeightBits - 1))));
  const hn::Rebind<std::int8_t, Sums> narrow;
#if HWY_ARCH_X86 && HWY_MAX_BYTES > 32
  const hn::Vec<decltype(narrow)> bytes{_mm512_cvtsepi32_epi8(scaled.raw)};
#else
  const auto bytes = hn::DemoteTo(narrow, scaled);
#endif
  hn::StoreU(hn::Max(bytes, hn::Zero(narrow)), narrow, reinterpret_cast<std::int8_t*>(outputs));
}

HWY_INLINE void put(SumVector sums, float* outputs) {
  const hn::Rebind<float, Sums> d;
  hn::StoreU(hn::Mul(hn::ConvertTo(d, sums), hn::Set(d, 1.0F / (kValueUnit << kWeightBits))), d, outputs);
}

/// Works out the outputs of the first `kRows` rows from `first` on, `kVectors` at a time as far as that goes.
template <class Products, int kRows, int kVectors, class Output>
HWY_INLINE void apply_in_tiles(const Layer layer, const LayerRows<Output> rows, std::ptrdiff_t first) {
  const auto weights_at = [](const std::uint8_t* weights, std::ptrdiff_t vector) HWY_ATTR {
    return hn::BitCast(Sums(),
                       hn::LoadU(hn::Repartition<std::uint8_t, Sums>(), weights + vector * 4 * kSumLanes));
  };
  constexpr int kWidth = kVectors * kSumLanes;
  for (; first + kWidth <= layer.outputs; first += kWidth) {
    const std::uint8_t* weights = layer.weights + 4 * first;
    std::array<SumVector, std::size_t{kRows} * kVectors> sums;
    HWY_UNROLL(12)
    for (int i = 0; i < kRows * kVectors; ++i) sums[i] = weights_at(weights, i % kVectors);
    const Value* inputs = rows.inputs;
    do {
      weights += std::ptrdiff_t{4} * layer.outputs;
      std::array<SumVector, kVectors> loaded;
      HWY_UNROLL(12)
      for (int vector = 0; vector < kVectors; ++vector) loaded[vector] = weights_at(weights, vector);
      HWY_UNROLL(6)
      for (std::ptrdiff_t row = 0; row < kRows; ++row) {
        std::int32_t four = 0;
        std::memcpy(&four, inputs + row * rows.input_stride, sizeof four);
        HWY_UNROLL(12)
        for (int vector = 0; vector < kVectors; ++vector)
          Products::add(hn::Set(Sums(), four), loaded[vector], sums[row * kVectors + vector]);
      }
      inputs += 4;
    } while (inputs < rows.inputs + layer.inputs);
    HWY_UNROLL(12)
    for (std::ptrdiff_t i = 0; i < std::ptrdiff_t{kRows} * kVectors; ++i)
      put(sums[i], rows.outputs + i / kVectors * rows.output_stride + first + i % kVectors * kSumLanes);
  }
  // Outputs come in sixteens.
  if constexpr (kWidth > 16)
    apply_in_tiles<Products, kRows, kVectors == 12 ? 8 : kVectors / 2>(layer, rows, first);
}

// Several rows are bound by the multiplications, and six rows of two vectors fill the registers of AVX2. One
// row is bound by the second cache, from which the weights come.
template <class Products, int kRows, class Output>
HWY_INLINE void apply_to_rows(const Layer& layer, LayerRows<Output> rows) {
  constexpr int kVectors = kRows == 1 ? (kSumLanes == 16 ? 12 : 8) : (kRows <= 3 ? 4 : 2);
  for (; rows.count >= kRows; rows.count -= kRows) {
    apply_in_tiles<Products, kRows, kVectors>(layer, rows, 0);
    if (rows.count == kRows) return;
    rows.inputs += std::ptrdiff_t{kRows} * rows.input_stride;
    rows.outputs += std::ptrdiff_t{kRows} * rows.output_stride;
  }
  if constexpr (kRows > 1) apply_to_rows<Products, kRows == 6 ? 4 : kRows - 1>(layer, rows);
}

void apply_hidden_layer(const Layer& layer, const LayerRows<Value>& rows) {
  can_add_fours() ? apply_to_rows<InFours, 6>(layer, rows) : apply_to_rows<InPairs, 6>(layer, rows);
}

void apply_last_layer(const Layer& layer, const LayerRows<float>& rows) {
  can_add_fours() ? apply_to_rows<InFours, 3>(layer, rows) : apply_to_rows<InPairs, 3>(layer, rows);
}

#else
using plain::apply_hidden_layer, plain::apply_last_layer;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {
namespace {

template <class Output, class Finish>
void apply(const Layer& layer, const LayerRows<Output>& rows, const Finish& finish) {
  for (std::ptrdiff_t row = 0; row < rows.count; ++row) {
    const Value* inputs = rows.inputs + row * rows.input_stride;
    for (std::ptrdiff_t output = 0; output < layer.outputs; ++output) {
      const auto* weights = reinterpret_cast<const std::int8_t*>(layer.weights + 4 * output);
      std::int32_t sum = 0;
      std::memcpy(&sum, weights, sizeof sum);
      for (int input = 0; input < layer.inputs; input += 4) {
        weights += 4 * layer.outputs;
        for (int i = 0; i < 4; ++i) sum += weights[i] * inputs[input + i];
      }
      rows.outputs[row * rows.output_stride + output] = finish(sum);
    }
  }
}

}  // namespace

void plain::apply_hidden_layer(const Layer& layer, const LayerRows<Value>& rows) {
  apply(layer, rows, [](int sum) {
    return static_cast<Value>(std::clamp((sum + (1 << (kWeightBits - 1))) >> kWeightBits, 0, kMostValue));
  });
}

void plain::apply_last_layer(const Layer& layer, const LayerRows<float>& rows) {
  apply(layer, rows, [](int sum) { return static_cast<float>(sum) / (kValueUnit << kWeightBits); });
}

SCAN39_DEFINE_KERNEL(apply_hidden_layer);
SCAN39_DEFINE_KERNEL(apply_last_layer);

}  // namespace scan39::detail
#endif
