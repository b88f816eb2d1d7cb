#include "score/network.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace scan39::detail {
namespace {

/// A value of 1 between the layers is this many steps.
constexpr int kUnit = 256;
/// The constant inputs: one for the coarse part of a bias, and one for the rest.
constexpr std::array<std::int16_t, 2> kBiasInputs = {8 * kUnit, kUnit / 16};

}  // namespace

Outputs Network::run(const std::int8_t* inputs) const {
  std::array<std::array<std::int16_t, kWidestLayer + 2>, 2> values;
  std::int16_t* before = values[0].data();
  std::int16_t* after = values[1].data();
  std::transform(inputs, inputs + widths[0], before,
                 [](std::int8_t input) { return static_cast<std::int16_t>(input * (kUnit / kInputUnit)); });
  const auto* next = reinterpret_cast<const std::int8_t*>(weights);
  for (std::size_t i = 1; i < widths.size(); ++i) {
    std::ranges::copy(kBiasInputs, before + widths[i - 1]);
    const bool is_last = i + 1 == widths.size();
    const Layer layer{next, widths[i - 1] / 2 + 1, widths[i],
                      is_last ? std::numeric_limits<std::int16_t>::min() : std::int16_t{0}};
    apply_layer(layer, before, after);
    next += 2 * layer.input_pairs * layer.outputs;
    std::swap(before, after);
  }
  Outputs outputs;
  std::transform(before, before + widths.back(), outputs.begin(),
                 [](std::int16_t value) { return static_cast<float>(value) / kUnit; });
  return outputs;
}

}  // namespace scan39::detail
