// The quick stand-ins against the functions that they stand for.

#include "support/quick_maths.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "scenes/random.hpp"
#include "score/winner.hpp"
#include "support/median.hpp"
#include "support/vector2.hpp"

namespace scan39::detail {
namespace {

TEST(QuickMaths, ExponentialsAndLogarithms) {
  for (int step = -8000; step <= 8000; ++step) {
    const float exponent = static_cast<float>(step) / 100;
    ASSERT_NEAR(quick_exp(exponent) / std::exp(exponent), 1, 2e-4F) << exponent;
    ASSERT_NEAR(quick_log(std::exp(exponent)), exponent, 2e-4F) << exponent;
  }
}

TEST(QuickMaths, AnglesAllRound) {
  for (int step = -314; step <= 314; ++step) {
    const float angle = static_cast<float>(step) / 100;
    ASSERT_NEAR(angle_of(Point{std::cos(angle), std::sin(angle)} * 37), angle, 7e-4F);
  }
  EXPECT_TRUE(std::isfinite(angle_of({0, 0})));
}

TEST(QuickMaths, MediansOfFewAndOfManyValuesWithTies) {
  scenes::Random random(1);
  for (std::size_t count = 1; count <= 80; ++count) {
    std::vector<float> values(count);
    for (float& value : values) value = static_cast<float>(random.integer(-20, 20));
    const float median = median_of(values);
    std::ranges::sort(values);
    ASSERT_EQ(median, values[count / 2]) << count;
  }
}

TEST(QuickMaths, AWinnerInAnyPlaceAndATie) {
  for (int value = 1; value < kPatternCount; ++value) {
    std::array<float, kPatternCount> merits{};
    merits[value - 1] = 2;
    merits[value] = 5;
    EXPECT_EQ(winner_of(merits).value, value);
    EXPECT_EQ(winner_of(merits).lead, 3);
    merits[value - 1] = 5;
    EXPECT_EQ(winner_of(merits).value, value - 1);
    EXPECT_EQ(winner_of(merits).lead, 0);
  }
}

}  // namespace
}  // namespace scan39::detail
