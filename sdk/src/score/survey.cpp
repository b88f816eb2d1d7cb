#include "score/survey.hpp"

#include <algorithm>

namespace scan39::detail {
namespace {

/// Neighbouring glances overlap by half, unless that takes more than so many.
constexpr int kMostGlances = 12;
/// Training has fewer labels that are too small than blurred ones, which costs them these odds.
constexpr float kSmallRarity = 1.2F;

}  // namespace

Survey survey(Strip& strip) {
  constexpr float kWidth = kSurveyWidth * kStripColumnsPerElement;
  const float first = strip.path().margin();
  const float length = static_cast<float>(strip.columns()) - 2 * first;
  const int count = std::clamp(static_cast<int>(2 * length / kWidth), 2, kMostGlances);
  const auto share = 1 / static_cast<float>(count);
  std::array<float, kKinds> odds{};
  for (int index = 0; index < count; ++index) {
    const float middle = first + length * share * (static_cast<float>(index) + 0.5F);
    const Glance glance = glance_at({strip}, {middle - kWidth / 2, middle + kWidth / 2});
    for (int kind = 0; kind < kKinds; ++kind) odds[kind] += share * glance.kinds[kind];
  }
  const auto of = [&](Kind kind) { return odds[static_cast<int>(kind)]; };
  const float merged = std::max(of(Kind::too_small) + kSmallRarity, of(Kind::blurred));
  const float distinct = std::max(of(Kind::code39), of(Kind::other_symbology));
  return {.barcode = std::max(merged, distinct) - of(Kind::texture),
          .merged = merged - distinct,
          .blurred = of(Kind::blurred) - of(Kind::too_small)};
}

}  // namespace scan39::detail
