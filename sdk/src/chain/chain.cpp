#include "chain/chain.hpp"

#include "scan39/limits.hpp"
#include "support/median.hpp"

namespace scan39::detail {

Context context_of(const Chain& chain) {
  std::array<float, limits::kMaxSymbolLength> values;
  const std::size_t count = std::min(chain.characters.size(), values.size());
  const auto median = [&](const auto& measure) {
    for (std::size_t i = 0; i < count; ++i) values[i] = measure(chain.characters[i]);
    return median_of(std::span(values).first(count));
  };
  Context context;
  for (const auto field : {&Print::ratio, &Print::growth, &Print::blur, &Print::unevenness, &Print::tone})
    context.print.*field = median([&](const Glance& glance) { return glance.print.*field; });
  for (const auto field : {&Exposure::mean, &Exposure::deviation})
    context.exposure.*field = median([&](const Glance& glance) { return glance.exposure.*field; });
  context.lead = median([](const Glance& glance) { return glance.lead; });
  for (std::size_t i = 1; i < count; ++i) values[i - 1] = chain.gap_before(i);
  context.gap = median_of(std::span(values).first(count - 1));
  return context;
}

}  // namespace scan39::detail
