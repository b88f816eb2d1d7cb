#include "score/network.hpp"

#include <algorithm>
#include <array>

namespace scan39::detail {
namespace {

using Values = std::array<Value, Network::kMostValues>;

}  // namespace

Value* Network::convolve(std::span<const Value> window, int channels, Value* outputs) const {
  std::array<Values, 2> between;
  const Value* inputs = window.data();
  int places = static_cast<int>(window.size()) / channels;
  for (std::size_t index = 0; index < convolutions; ++index) {
    const Layer next = layer(index);
    Value* to = index + 1 < convolutions ? between[index % 2].data() : outputs;
    places = (places - next.inputs / channels) / 2 + 1;
    apply_hidden_layer(next, LayerRows{places, inputs, 2 * channels, to, next.outputs});
    inputs = to;
    channels = next.outputs;
  }
  return outputs + std::ptrdiff_t{places} * channels;
}

void Network::finish(const Value* inputs, int count, float* outputs) const {
  std::array<Values, 2> between;
  for (std::size_t index = convolutions; index + 1 < shapes.size(); ++index) {
    const Layer next = layer(index);
    apply_hidden_layer(next, LayerRows{count, inputs, next.inputs, between[index % 2].data(), next.outputs});
    inputs = between[index % 2].data();
  }
  const Layer last = layer(shapes.size() - 1);
  apply_last_layer(last, LayerRows{count, inputs, last.inputs, outputs, last.outputs});
}

void Network::run(std::span<const Value> window, int channels, int facts, float* outputs) const {
  Values row;
  std::ranges::copy(window.last(facts), convolve(window.first(window.size() - facts), channels, row.data()));
  finish(row.data(), 1, outputs);
}

}  // namespace scan39::detail
