// Element widths into the reference decode: it reads alike from both ends, and only what the widths spell.

#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "require.hpp"
#include "scan39/scan39.hpp"
#include "symbology/alphabet.hpp"

namespace scan39 {
namespace {

/// A true symbol with some widths changed, which gets further than noise does. Whole numbers add up exactly
/// in either order.
std::vector<double> any_widths(FuzzedDataProvider& input) {
  std::string raw(input.ConsumeIntegralInRange(1, 6), ' ');
  for (char& character : raw) character = detail::kAlphabet[input.ConsumeIntegralInRange(0, 42)];
  const Artwork artwork =
      make(raw, {.unit = Unit::px, .narrow = 10, .ratio = input.ConsumeIntegralInRange(20, 30) / 10.0});
  std::vector<double> widths{100};
  widths.insert(widths.end(), artwork.elements.begin(), artwork.elements.end());
  widths.push_back(100);
  require(reference_decode(widths).raw == raw);
  widths.resize(widths.size() - input.ConsumeIntegralInRange<std::size_t>(0, 30));
  while (input.remaining_bytes() > 0) {
    const auto at = input.ConsumeIntegralInRange<std::size_t>(0, widths.size() - 1);
    widths[at] = input.ConsumeIntegral<std::uint8_t>();
  }
  return widths;
}

void check_spelling(const std::vector<double>& widths, const std::string& raw) {
  const Artwork ideal = make(raw);
  for (std::size_t first = 1; first + 9 < widths.size(); first += 10) {
    const double sum = std::accumulate(&widths[first], &widths[first + 9], 0.0);
    for (std::size_t i = first; i < first + 9; ++i)
      require((widths[i] * 8 > sum) == (ideal.elements[i - 1] == ideal.wide));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  std::vector<double> widths = any_widths(input);
  const ReferenceDecode decoded = reference_decode(widths);
  require(decoded.raw.empty() != decoded.failure.empty());
  if (decoded.raw.empty()) return 0;
  const std::size_t used = (decoded.raw.size() + 2) * 10 + 1;
  require(used <= widths.size());
  widths.resize(used);
  if (!decoded.reversed) check_spelling(widths, decoded.raw);
  std::ranges::reverse(widths);
  const ReferenceDecode backwards = reference_decode(widths);
  require(backwards.raw == decoded.raw && backwards.reversed != decoded.reversed);
  return 0;
}

}  // namespace scan39
