// Every vector kernel against the plain loop that defines it, on every target that the processor has.

#include <gtest/gtest.h>

#include <cstring>
#include <span>

#include "image/row_kernels.hpp"
#include "image/sample_kernels.hpp"
#include "locate/cell_kernels.hpp"
#include "ribbon/patch_kernels.hpp"
#include "scan/line_kernels.hpp"
#include "scenes/pack.hpp"
#include "scenes/random.hpp"
#include "score/network_kernels.hpp"
#include "support/product_kernels.hpp"
#include "support/resample_kernels.hpp"
#include "support/scenes.hpp"
#include "symbology/alphabet.hpp"

namespace scan39::detail {
namespace {

using Bytes = std::vector<std::uint8_t>;
using Floats = std::vector<float>;

class Kernels : public ::testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { use_vector_target(GetParam()); }
  void TearDown() override { use_vector_target(before_); }

  Bytes bytes(int count) {
    Bytes values(count);
    for (std::uint8_t& value : values) value = static_cast<std::uint8_t>(random_.bits());
    return values;
  }

  Floats floats(int count, float low, float high) {
    Floats values(count);
    for (float& value : values) value = random_.uniform(low, high);
    return values;
  }

  scenes::Random random_{1};

 private:
  std::string before_ = vector_target();
};

void expect_near(std::span<const float> got, std::span<const float> wanted, float tolerance) {
  for (std::size_t i = 0; i < wanted.size(); ++i) ASSERT_NEAR(got[i], wanted[i], tolerance) << "at " << i;
}

/// Sizes around those of the vectors.
constexpr std::array kCounts = {1, 3, 4, 7, 8, 15, 16, 17, 31, 32, 33, 34, 35, 63, 64, 100, 257};

TEST_P(Kernels, ConvertRowsOfEveryFormat) {
  for (const PixelFormat format : scenes::all_pixel_formats()) {
    for (const int width : kCounts) {
      const Bytes pixels = bytes(3 * width * bytes_per_pixel(format));
      const Luma luma = luma_of(FrameView(pixels.data(), width, 3, format));
      for (int y = 0; y < 3; ++y) {
        Bytes got(width);
        Bytes wanted(width);
        convert_row(luma, y, got.data());
        plain::convert_row(luma, y, wanted.data());
        ASSERT_EQ(got, wanted) << to_string(format) << ", width " << width;
      }
    }
  }
}

TEST_P(Kernels, HalveRows) {
  for (const int count : kCounts) {
    const Bytes upper = bytes(2 * count);
    const Bytes lower = bytes(2 * count);
    Bytes got(count);
    Bytes wanted(count);
    halve_rows(upper.data(), lower.data(), count, got.data());
    plain::halve_rows(upper.data(), lower.data(), count, wanted.data());
    ASSERT_EQ(got, wanted);
  }
}

TEST_P(Kernels, SampleEveryFormatInsideAndBeyondTheFrame) {
  constexpr int kCount = 203;
  const Floats x = floats(kCount + kMaxLanes, -8, 50);
  const Floats y = floats(kCount + kMaxLanes, -8, 40);
  const Floats down = floats(kCount + kMaxLanes, -5, 5);
  const Curve curve{x.data(), y.data(), down.data(), x.data(), kCount, 0.3F, 0.5F};
  const Grid grid{{-3, 2.5F}, {0.7F, 0.2F}, {-0.3F, 1.6F}, 40, 9};
  for (const PixelFormat format : scenes::all_pixel_formats()) {
    for (const int direction : {1, -1}) {
      const int step = bytes_per_pixel(format);
      const Bytes pixels = bytes(21 * 17 * step);
      const Luma luma = luma_of(FrameView(direction > 0 ? pixels.data() : &pixels[pixels.size() - step], 21,
                                          17, format, direction * 21 * step, direction * step));
      Floats got(grid.columns * grid.rows);
      Floats wanted(got.size());
      sample_grid(luma, grid, got.data());
      plain::sample_grid(luma, grid, wanted.data());
      expect_near(got, wanted, 0.01F);
      sample_curve(luma, curve, got.data());
      plain::sample_curve(luma, curve, wanted.data());
      expect_near(got, std::span(wanted).first(kCount), 0.01F);
    }
  }
}

TEST_P(Kernels, SumAndWeighCells) {
  for (const int pairs : {2, 4}) {
    for (const int count : kCounts) {
      std::vector<Bytes> rows;
      std::vector<const std::uint8_t*> starts;
      for (int row = 0; row < 2 * pairs; ++row) {
        rows.push_back(bytes(count * kCellSize + 1));
        // Rows that are alike make cells agree, and so reach the limits.
        if (row > 0) std::copy_n(rows[0].begin(), rows[0].size() / 2, rows[row].begin());
        starts.push_back(rows[row].data());
      }
      std::vector<CellSums> sums(count + kCellBlock);
      std::vector<CellSums> wanted_sums(sums.size());
      sum_cells(starts.data(), pairs, count, sums.data());
      plain::sum_cells(starts.data(), pairs, count, wanted_sums.data());
      ASSERT_EQ(std::memcmp(sums.data(), wanted_sums.data(), sums.size() * sizeof(CellSums)), 0);

      const auto planes = [&](std::vector<std::int8_t>& all) {
        return Agreement{all.data(), &all[sums.size()], &all[2 * sums.size()], &all[3 * sums.size()]};
      };
      std::vector<std::int8_t> got(4 * sums.size());
      std::vector<std::int8_t> wanted(got.size());
      weigh_cells(sums.data(), count, 2000, 900, planes(got));
      plain::weigh_cells(sums.data(), count, 2000, 900, planes(wanted));
      ASSERT_EQ(got, wanted);
    }
  }
}

TEST_P(Kernels, ScoreRunsAndFindTheirPeaks) {
  constexpr int kReach = 40;
  RunOffsets offsets{};
  for (auto& run : offsets) {
    for (std::ptrdiff_t& offset : run) offset = random_.integer(-kReach, kReach);
  }
  const LeastScores least = {60, 35, 35, 50, 35, 35, 44, 35};
  for (const int count : kCounts) {
    std::array<std::vector<std::int8_t>, 4> planes;
    Agreement agreement{};
    for (std::size_t i = 0; i < planes.size(); ++i) {
      planes[i].resize(count + kCellBlock + 2 * kReach);
      for (std::int8_t& cell : planes[i])
        cell = static_cast<std::int8_t>(random_.integer(-kFullAgreement, kFullAgreement));
      agreement[i] = planes[i].data() + kReach;
    }
    Bytes got(count + kCellBlock + 2);
    Bytes wanted(got.size());
    const bool any = plain::score_runs(agreement, offsets, least, count, &wanted[1]);
    EXPECT_TRUE(score_runs(agreement, offsets, least, count, &got[1]) || !any);
    ASSERT_EQ(got, wanted);

    std::vector<std::uint16_t> peaks(count);
    std::vector<std::uint16_t> wanted_peaks(count);
    EXPECT_EQ(find_peaks(&got[1], count, peaks.data()),
              plain::find_peaks(&got[1], count, wanted_peaks.data()));
    ASSERT_EQ(peaks, wanted_peaks);
  }
}

TEST_P(Kernels, MultiplySquareAndAddRows) {
  constexpr int kLength = 40;
  for (int count = 1; count <= 11; ++count) {
    const Floats values = floats(11 * kLength, -2, 2);
    const Rows left{values.data() + kLength, 3};
    const Rows right{values.data(), count};
    Floats got(kLength);
    Floats wanted(kLength);
    multiply_rows(left, right, kLength, got.data());
    plain::multiply_rows(left, right, kLength, wanted.data());
    expect_near(got, wanted, 1e-3F);
    square_rows(right, kLength, got.data());
    plain::multiply_each(right, right.data, kLength, wanted.data());
    expect_near(got, wanted, 1e-3F);
    add_rows(right, kLength, 0.3F, got.data());
    plain::add_rows(right, kLength, 0.3F, wanted.data());
    expect_near(got, wanted, 1e-5F);
  }
}

TEST_P(Kernels, SlopeAndComparePatches) {
  constexpr int kRows = 5;
  const Floats patch = floats(kRows * kPatchColumns + 2, 0, 10);
  Floats got(patch.size());
  Floats wanted(patch.size());
  slope_rows(&patch[1], kRows, &got[1]);
  plain::slope_rows(&patch[1], kRows, &wanted[1]);
  ASSERT_EQ(got, wanted);
  const RowLikeness likeness = compare_rows(&got[1], kRows);
  const RowLikeness reference = plain::compare_rows(&got[1], kRows);
  EXPECT_NEAR(likeness.energy, reference.energy, 0.01F);
  EXPECT_NEAR(likeness.in_line, reference.in_line, 0.01F);
  EXPECT_NEAR(likeness.sideways, reference.sideways, 0.01F);
}

TEST_P(Kernels, FindEdges) {
  for (const int count : kCounts) {
    const Floats samples = floats(count + 2 * kEdgeReach + kMaxLanes, 0, 255);
    std::array<Floats, 4> out;
    out.fill(Floats(count + kMaxLanes));
    const int found = plain::find_edges(&samples[kEdgeReach], count, 30, out[0].data(), out[1].data());
    ASSERT_EQ(find_edges(&samples[kEdgeReach], count, 30, out[2].data(), out[3].data()), found);
    expect_near(out[2], std::span(out[0]).first(found), 1e-3F);
    expect_near(out[3], std::span(out[1]).first(found), 1e-5F);
  }
}

TEST_P(Kernels, FindAnEdgeToAFractionOfASample) {
  Floats samples(64);
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = 120 + 100 * std::tanh((static_cast<float>(i) - 28.3F) / 2);
  Floats places(64);
  Floats strengths(64);
  ASSERT_EQ(find_edges(&samples[kEdgeReach], 40, 5, places.data(), strengths.data()), 1);
  EXPECT_NEAR(places[0], 28.3F - kEdgeReach, 0.05F);
  EXPECT_GT(strengths[0], 0);
}

TEST_P(Kernels, ClassifyWidths) {
  for (const int count : kCounts) {
    const Floats widths = floats(count + kElements + kMaxLanes, 1, 4);
    std::vector<std::int32_t> got(count + kMaxLanes);
    std::vector<std::int32_t> wanted(count);
    classify_widths(widths.data(), count, got.data());
    plain::classify_widths(widths.data(), count, wanted.data());
    got.resize(count);
    ASSERT_EQ(got, wanted);
  }
}

TEST_P(Kernels, ClassifyEveryPatternUnderHeavyBarGrowth) {
  for (int value = 0; value < kPatternCount; ++value) {
    Floats widths(kElements + 2 * kMaxLanes);
    for (int i = 0; i < kElements; ++i)
      widths[i] = (is_wide(value, i) ? 2.0F : 1.0F) + (i % 2 == 0 ? 0.7F : -0.7F);
    std::array<std::int32_t, kMaxLanes> patterns{};
    classify_widths(widths.data(), 1, patterns.data());
    EXPECT_EQ(patterns[0], kPatterns[value]) << kAlphabet[value];
  }
}

TEST_P(Kernels, Resample) {
  const Floats source = floats(50, 0, 255);
  for (const int count : kCounts) {
    Floats got(count + kMaxLanes);
    Floats wanted(count);
    resample(source.data(), 50, -2.3F, 0.77F, count, got.data());
    plain::resample(source.data(), 50, -2.3F, 0.77F, count, wanted.data());
    expect_near(got, wanted, 0.01F);
  }
}

TEST_P(Kernels, MultiplyEach) {
  constexpr int kLength = 24;
  for (const int count : {1, 3, 4, 7, 15}) {
    const Floats left = floats(count * kLength, -1, 1);
    const Floats right = floats(count * kLength, -1, 1);
    Floats got(count);
    Floats wanted(count);
    multiply_each(Rows{left.data(), count}, right.data(), kLength, got.data());
    plain::multiply_each(Rows{left.data(), count}, right.data(), kLength, wanted.data());
    expect_near(got, wanted, 1e-4F);
  }
}

TEST_P(Kernels, ApplyALayerExactly) {
  using Words = std::vector<std::int16_t>;
  for (const auto& [width, outputs] : {std::pair{2, 64}, {90, 192}, {kWidestLayer, 448}}) {
    // The larger inputs saturate the outputs.
    for (const int most : {300, 32767}) {
      for (const std::int16_t floor : Words{0, -32768}) {
        const Bytes weights = bytes((width + 2) * outputs);
        Words inputs(width);
        for (std::int16_t& input : inputs)
          input = static_cast<std::int16_t>(random_.chance(0.5F) ? 0 : random_.integer(-most, most));
        const Layer layer{reinterpret_cast<const std::int8_t*>(weights.data()), width, outputs, floor};
        Words got(outputs);
        Words wanted(outputs);
        apply_layer(layer, inputs.data(), got.data());
        plain::apply_layer(layer, inputs.data(), wanted.data());
        ASSERT_EQ(got, wanted);
      }
    }
  }
}

TEST_P(Kernels, ApplyALayerCoarsely) {
  using Words = std::vector<std::int16_t>;
  for (const auto& [width, outputs] : {std::pair{16, 64}, {192, 128}, {kWidestLayer, 192}}) {
    // The larger inputs fill their bytes, and saturate the sums of pairs and the outputs.
    for (const int most : {300, 32767}) {
      const Bytes weights = bytes((width + 2) * outputs);
      Words inputs(width);
      for (std::int16_t& input : inputs) input = static_cast<std::int16_t>(random_.integer(0, most));
      const Layer layer{reinterpret_cast<const std::int8_t*>(weights.data()), width, outputs, -30000};
      Words got(outputs);
      Words wanted(outputs);
      apply_layer_coarsely(layer, inputs.data(), got.data());
      plain::apply_layer_coarsely(layer, inputs.data(), wanted.data());
      ASSERT_EQ(got, wanted);
      if (most > 255 * kCoarseStep) continue;
      // Each input is off by up to half a step, and these errors add up as random ones do.
      plain::apply_layer(layer, inputs.data(), wanted.data());
      for (int i = 0; i < outputs; ++i) ASSERT_NEAR(got[i], wanted[i], kCoarseStep * std::sqrt(width));
    }
  }
}

TEST_P(Kernels, ApplyLayerToRows) {
  using Words = std::vector<std::int16_t>;
  constexpr int kInputs = 48;
  constexpr int kOutputs = 32;
  constexpr int kOutputStride = 40;
  const Bytes weights = bytes((kInputs + 2) * kOutputs);
  const Layer layer{reinterpret_cast<const std::int8_t*>(weights.data()), kInputs, kOutputs, -500};
  for (int count = 0; count <= 14; ++count) {
    // Rows that overlap, and rows with room between them.
    for (const int stride : {16, 60}) {
      Words inputs(kInputs + std::max(0, count - 1) * stride);
      for (std::int16_t& input : inputs) input = static_cast<std::int16_t>(random_.integer(-3000, 3000));
      Words got(static_cast<std::size_t>(count) * kOutputStride, 7);
      Words wanted = got;
      apply_layer_to_rows(layer, LayerRows{count, inputs.data(), stride, got.data(), kOutputStride});
      plain::apply_layer_to_rows(layer, {count, inputs.data(), stride, wanted.data(), kOutputStride});
      ASSERT_EQ(got, wanted) << count << " rows, " << stride << " apart";
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Targets, Kernels, ::testing::ValuesIn(vector_targets()),
                         [](const auto& target) { return target.param; });

}  // namespace
}  // namespace scan39::detail
