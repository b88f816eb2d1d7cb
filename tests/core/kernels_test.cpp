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
#include "score/input_kernels.hpp"
#include "score/network_kernels.hpp"
#include "score/strip_kernels.hpp"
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
constexpr std::array kCounts = {1, 3, 4, 7, 8, 15, 16, 17, 31, 32, 33, 34, 35, 63, 64, 65, 66, 67, 100, 257};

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
  // Vectors take places in 256ths of a pixel, and these neighbours differ by up to 255 grey levels.
  constexpr float kTolerance = 2.1F;
  const Floats x = floats(kCount + kMaxLanes, -8, 50);
  const Floats y = floats(kCount + kMaxLanes, -8, 40);
  const Floats down = floats(kCount + kMaxLanes, -5, 5);
  const Curve curve{x.data(), y.data(), down.data(), x.data(), kCount, 0.3F, 0.5F, 0.1F};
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
      expect_near(got, wanted, kTolerance);
      sample_curve(luma, curve, got.data());
      plain::sample_curve(luma, curve, wanted.data());
      expect_near(got, std::span(wanted).first(kCount), kTolerance);
    }
  }
}

TEST_P(Kernels, SumAndHalveARowOfCells) {
  for (const bool sparse : {true, false}) {
    for (const int width : {9, 31, 32, 33, 40, 63, 64, 65, 127, 128, 129, 130, 137, 256, 257, 1001}) {
      Bytes pixels = bytes(kCellSize * width);
      for (std::ptrdiff_t line = 1; line < kCellSize; ++line) {
        // Rows that are alike are upright bars, and a blank one below them is a level edge.
        std::copy_n(pixels.begin(), width / 2, &pixels[line * width]);
        if (line > 4) std::fill_n(&pixels[line * width], width / 4, 40 * line % 256);
      }
      CellRow row{.first = pixels.data(), .stride = width, .width = width, .sparse = sparse};
      const auto results = [&](const auto& kernel) {
        std::vector<CellSums> sums(row.cells());
        Bytes halved(static_cast<std::size_t>(width / 2) * kCellSize / 2);
        row.halved = halved.data();
        kernel(row, sums.data());
        Bytes summed(sums.size() * sizeof(CellSums));
        std::memcpy(summed.data(), sums.data(), summed.size());
        return std::pair(summed, halved);
      };
      ASSERT_EQ(results(sum_cells), results(plain::sum_cells)) << width;
    }
  }
}

TEST_P(Kernels, WeighCells) {
  constexpr std::size_t kCount = std::size_t{5} * kCellBlock;
  std::vector<CellSums> sums(kCount);
  for (CellSums& cell : sums) {
    const int most = random_.chance(0.5F) ? 8160 : random_.integer(0, 1200);
    for (std::uint16_t* sum : {&cell.right, &cell.down, &cell.falling, &cell.rising})
      *sum = static_cast<std::uint16_t>(random_.integer(0, most));
  }
  const auto results = [&](const auto& kernel) {
    std::vector<std::int8_t> planes(4 * kCount);
    std::vector<Slant> slants(kCount);
    kernel(sums.data(), int{kCount}, 2000.0F, 64.0F,
           Agreement{planes.data(), &planes[kCount], &planes[2 * kCount], &planes[3 * kCount]},
           slants.data());
    return std::pair(planes, slants);
  };
  const auto [planes, slants] = results(weigh_cells);
  ASSERT_EQ(std::pair(planes, slants), results(plain::weigh_cells));
  for (std::size_t cell = 0; cell < kCount; ++cell) {
    ASSERT_EQ(cosine_of(kRunLength * slants[cell]), kRunLength * planes[cell]);
    ASSERT_EQ(sine_of(kRunLength * slants[cell]), kRunLength * planes[2 * kCount + cell]);
  }
}

TEST_P(Kernels, ScoreRunsAndFindTheirPeaks) {
  constexpr int kReach = 40;
  RunOffsets offsets{};
  for (auto& run : offsets) {
    for (std::ptrdiff_t& offset : run) offset = random_.integer(-kReach, kReach);
  }
  const LeastScores least = {60, 35, 35, 50, 35, 35, 44, 35};
  for (const int count : {kCellBlock, 3 * kCellBlock, 300 * kCellBlock}) {
    std::array<std::vector<std::int8_t>, 4> planes;
    Agreement agreement{};
    for (std::size_t i = 0; i < planes.size(); ++i) {
      planes[i].resize(count + 2 * kReach);
      for (std::int8_t& cell : planes[i])
        cell = static_cast<std::int8_t>(random_.integer(-kFullAgreement, kFullAgreement));
      agreement[i] = planes[i].data() + kReach;
    }
    Bytes got(count + 2 * kReach);
    Bytes wanted(got.size());
    plain::score_runs(agreement, offsets, least, count, &wanted[kReach]);
    score_runs(agreement, offsets, least, count, &got[kReach]);
    ASSERT_EQ(got, wanted);

    std::vector<std::int32_t> peaks(count);
    std::vector<std::int32_t> wanted_peaks(count);
    peaks.resize(find_peaks(&got[kReach], count, kReach, peaks.data()));
    wanted_peaks.resize(plain::find_peaks(&got[kReach], count, kReach, wanted_peaks.data()));
    ASSERT_FALSE(peaks.empty());
    ASSERT_EQ(peaks, wanted_peaks);
  }
}

TEST_P(Kernels, MultiplyAndAddRows) {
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

TEST_P(Kernels, ShiftAndCompareBands) {
  constexpr int kBlocks = 5;
  constexpr int kColumns = kBlocks * kShiftBlock;
  constexpr int kRoom = kMostShift + kMaxLanes;
  const Floats band = floats(kColumns + 2 * kRoom, 0, 10);
  const Floats shifts = floats(kBlocks + 1, 1 - kMostShift, kMostShift - 1);
  Floats got(kColumns);
  Floats wanted(kColumns);
  shift_band(&band[kRoom], shifts.data(), kBlocks, got.data());
  plain::shift_band(&band[kRoom], shifts.data(), kBlocks, wanted.data());
  expect_near(got, wanted, 1e-3F);

  const Floats slopes = floats(kColumns + 2 * kRoom, -3, 3);
  std::array<SlopeLikeness, kBlocks> likeness{};
  std::array<SlopeLikeness, kBlocks> reference{};
  compare_slopes(&band[kRoom], &slopes[kRoom], kBlocks, likeness.data());
  plain::compare_slopes(&band[kRoom], &slopes[kRoom], kBlocks, reference.data());
  for (int block = 0; block < kBlocks; ++block) {
    for (const auto sum : {&SlopeLikeness::in_line, &SlopeLikeness::sideways, &SlopeLikeness::energy,
                           &SlopeLikeness::shared_energy})
      EXPECT_NEAR(likeness[block].*sum, reference[block].*sum, 0.01F);
  }
}

TEST_P(Kernels, MeasureAndMixBands) {
  constexpr int kBlocks = 6;
  constexpr int kBands = 5;
  const Floats greys = floats(kBands * kBlocks * kWeightBlock, 0, 10);
  const Rows bands{greys.data(), kBands};
  Floats mean = floats(kBlocks * kWeightBlock, 0, 10);
  Floats got(kBands * kBlocks + 1);
  Floats wanted(got.size() - 1);
  measure_distances(bands, mean.data(), kBlocks, got.data());
  plain::measure_distances(bands, mean.data(), kBlocks, wanted.data());
  expect_near(got, wanted, 0.01F);

  const Floats weights = floats(kBands * kBlocks, 0, 1);
  Floats wanted_mean = mean;
  mix_bands(bands, weights.data(), kBlocks, mean.data());
  plain::mix_bands(bands, weights.data(), kBlocks, wanted_mean.data());
  expect_near(mean, wanted_mean, 1e-3F);
}

TEST_P(Kernels, MeasureExposureAndMakeInputs) {
  constexpr int kCount = 88;
  const Floats greys = floats(kCount, 30, 220);
  const Exposure exposure = measure_exposure(greys.data(), kCount);
  const Exposure reference = plain::measure_exposure(greys.data(), kCount);
  EXPECT_NEAR(exposure.mean, reference.mean, 0.01F);
  EXPECT_NEAR(exposure.deviation, reference.deviation, 0.01F);
  Bytes got(kCount);
  Bytes wanted(kCount);
  // So steep that both limits are reached.
  make_inputs(greys.data(), kCount, 120.0F, -0.06F, got.data());
  plain::make_inputs(greys.data(), kCount, 120, -0.06F, wanted.data());
  for (std::size_t i = 0; i < got.size(); ++i) ASSERT_NEAR(got[i], wanted[i], 1) << i;
}

TEST_P(Kernels, CutSlicesInsideAndBeyondAStrip) {
  std::vector<Slice> slices(20);
  for (Slice& slice : slices) std::ranges::copy(floats(8, -6, 6), slice.begin());
  const SliceWindow window{-3.2F, 0.7F, 40, {1, 0, -1, 0.5F, 2, 1, 1, 1}, {0, 1, 0, -1, 0, 0, 2, 0}};
  Bytes got(window.count * Slice().size());
  Bytes wanted(got.size());
  cut_slices(slices.data(), 20, window, got.data());
  plain::cut_slices(slices.data(), 20, window, wanted.data());
  for (std::size_t i = 0; i < got.size(); ++i) ASSERT_NEAR(got[i], wanted[i], 1) << i;
}

TEST_P(Kernels, ApplyLayersExactly) {
  for (const auto& [width, outputs] : {std::pair{4, 16}, {48, 32}, {88, 192}, {464, 160}}) {
    Bytes weights = bytes((width + 4) * outputs);
    for (std::ptrdiff_t output = 0; output < outputs; ++output) {
      const std::int32_t bias = random_.integer(-9000, 9000);
      std::memcpy(&weights[4 * output], &bias, sizeof bias);
    }
    const Layer layer{weights.data(), width, outputs};
    for (int count = 0; count <= 14; ++count) {
      // Rows that overlap, and rows with room between them.
      for (const int stride : {4, width + 12}) {
        Bytes inputs = bytes(width + std::max(0, count - 1) * stride);
        for (Value& input : inputs) input &= kMostValue;
        const auto agree = [&]<class Output>(const auto& kernel, Output blank) {
          std::vector<Output> got(static_cast<std::size_t>(count) * (layer.outputs + 8), blank);
          std::vector<Output> wanted = got;
          kernel(layer, LayerRows{count, inputs.data(), stride, got.data(), layer.outputs + 8});
          kernel.plain(layer, {count, inputs.data(), stride, wanted.data(), layer.outputs + 8});
          return got == wanted;
        };
        ASSERT_TRUE(agree(apply_hidden_layer, Value{7})) << count << " rows, " << stride << " apart";
        ASSERT_TRUE(agree(apply_last_layer, 7.0F)) << count << " rows, " << stride << " apart";
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Targets, Kernels, ::testing::ValuesIn(vector_targets()),
                         [](const auto& target) { return target.param; });

}  // namespace
}  // namespace scan39::detail
