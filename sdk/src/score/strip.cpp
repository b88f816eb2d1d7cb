#include "score/strip.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/product_kernels.hpp"
#include "support/resample_kernels.hpp"

namespace scan39::detail {
namespace {

/// Halved pixels are used while an element still spans this many.
constexpr float kPixelsPerElement = 3.5F;
/// The paper is sampled from so far beyond the ends of the bars to so far, in Rhythm::spacing.
constexpr float kPaperFrom = 0.6F;
constexpr float kPaperTo = 3;

/// The most rows in each band: more where noise must be averaged away. Rows are this many pixels apart at
/// least.
constexpr int kRowsPerBand = 2;
constexpr int kFaintRowsPerBand = 5;
constexpr float kRowStep = 1.2F;
/// The share of the height that is used, less a pixel at each end: the ends of the bars are ragged.
constexpr float kUsedHeight = 0.88F;

/// Columns that share a shift or a weight: four elements.
constexpr int kBlock = 24;
/// Slopes are taken over this many columns to each side.
constexpr int kSlopeReach = 2;
constexpr int kPadding = kMaxLanes;
/// Radians from column to column of the bars' main frequency.
constexpr float kBarFrequency = std::numbers::pi_v<float> / kStripColumnsPerElement;
/// A measured shift counts by half at this squared correlation with the other bands.
constexpr float kHalfTrust = 0.12F;

/// After a shift of less than so many columns, a second measurement finds nothing more.
constexpr float kSettledShift = 1;
/// One of less than this blurs nothing, and is not worth sampling the band again.
constexpr float kNegligibleShift = 0.15F;

/// A band counts by half where it differs from the mean this many times as much as a usual one.
constexpr float kHalfWeight = 2.5F;
/// A band this many times further still has pulled the plain mean so far that the weights are taken again.
constexpr float kFarOff = 4;

/// How the slopes of a band compare with those that the others share.
struct Likeness {
  float in_line;
  float sideways;
  float energy;
  float shared_energy;
};

void take_slopes(const float* values, int count, float* slopes) {
  for (int i = kSlopeReach; i + kSlopeReach < count; ++i)
    slopes[i] = values[i + kSlopeReach] - values[i - kSlopeReach];
}

}  // namespace

/// From one height to another, as Path::sample() counts them.
void Strip::sample_band(float top, float bottom, int rows, float* band) {
  float* row = room_for(rows_, rows * stride_);
  float* sum = room_for(warped_, stride_ + 2) + 1;
  for (int i = 0; i < rows; ++i) {
    float* samples = row + static_cast<std::ptrdiff_t>(i) * stride_;
    path_.sample_unsmoothed(std::lerp(top, bottom, (static_cast<float>(i) + 0.5F) / static_cast<float>(rows)),
                            samples);
    std::fill(samples + columns(), samples + stride_, samples[columns() - 1]);
  }
  add_rows(Rows{row, rows}, stride_, 0.25F / static_cast<float>(rows), sum);
  path_.smooth_line(sum);
  // Windows step over some columns, which must not be lost on them.
  sum[-1] = sum[0];
  sum[stride_] = sum[stride_ - 1];
  for (int i = 0; i < stride_; ++i) band[i] = sum[i - 1] + 2 * sum[i] + sum[i + 1];
  paint_beyond_frame(band);
}

void Strip::sample_bands(int most_rows_per_band) {
  const float pixels = half_height_ / path_.pixel_size();
  const float used = std::max(0.3F, kUsedHeight - 0.5F / pixels);
  const float rows = 2 * used * pixels / kRowStep;
  count_ = std::clamp(static_cast<int>(rows / 2), 0, kMaxBands) | 1;
  const int per_band =
      std::clamp(static_cast<int>(rows / static_cast<float>(count_) + 0.7F), 1, most_rows_per_band);
  room_for(bands_, count_ * stride_);
  const auto border = [&](int index) {
    return used * (2 * static_cast<float>(index) / static_cast<float>(count_) - 1);
  };
  for (int index = 0; index < count_; ++index)
    sample_band(border(index), border(index + 1), per_band, band(index));
}

void Strip::paint_beyond_frame(float* greys) const {
  if (unpainted_.size() == stride_) return;
  const float paper = *std::max_element(greys + unpainted_.first, greys + unpainted_.end);
  std::fill(greys, greys + unpainted_.first, paper);
  std::fill(greys + unpainted_.end, greys + stride_, paper);
}

/// `shifts` are at the borders of the blocks.
void Strip::warp(const float* source, const std::vector<float>& shifts, float* warped) const {
  for (int block = 0; block * kBlock < stride_; ++block, warped += kBlock) {
    resample(source, stride_, static_cast<float>(block * kBlock) + shifts[block],
             1 + (shifts[block + 1] - shifts[block]) / kBlock, kBlock, warped);
  }
}

/// Adds to `shifts` what is left between a warped band and those already in line. Returns the most that it
/// added.
float Strip::measure_shifts(const float* warped, std::vector<float>& shifts) {
  take_slopes(warped, stride_, slopes_.data());
  const int blocks = stride_ / kBlock;
  // For each block, between two empty ones at each end: five products of slopes.
  const std::ptrdiff_t padded = blocks + 4;
  products_.assign(5 * padded, 0);
  const float* shared = shared_slopes_.data() + kPadding;
  const std::array<const float*, 4> others = {shared, shared - kSlopeReach, shared + kSlopeReach,
                                              slopes_.data()};
  for (std::ptrdiff_t i = 0; i < 4; ++i)
    multiply_each(Rows{slopes_.data(), blocks}, others[i], kBlock, products_.data() + i * padded + 2);
  square_rows(Rows{shared, blocks}, kBlock, products_.data() + 4 * padded + 2);
  float most = 0;
  for (int border = 0; border <= blocks; ++border) {
    const auto around = [&](std::ptrdiff_t product) {
      const float* block = products_.data() + product * padded + border;
      return 0.4F * (block[0] + block[3]) + block[1] + block[2];
    };
    const Likeness sum{around(0), around(1) - around(2), around(3), around(4)};
    const float sine = sum.sideways / (2 * std::sin(kSlopeReach * kBarFrequency));
    const float correlation =
        (sum.in_line * sum.in_line + sine * sine) / (sum.energy * sum.shared_energy + 1e-3F);
    const float trust = correlation * correlation / (correlation * correlation + kHalfTrust * kHalfTrust);
    // The arc tangent, near enough, and never more than a quarter of a period.
    const float angle =
        std::numbers::pi_v<float> / 2 * sine / (std::abs(sine) + 1.3F * std::max(0.0F, sum.in_line) + 1e-3F);
    const float shift = trust * angle / kBarFrequency;
    shifts[border] += shift;
    most = std::max(most, std::abs(shift));
  }
  return most;
}

/// Starts from the shifts of its neighbour that is `aligned` already.
void Strip::align(int index, int aligned) {
  std::vector<float>& shifts = shifts_[index] = shifts_[aligned];
  float* warped = room_for(warped_, stride_);
  warp(band(index), shifts, warped);
  for (int pass = 0; pass < 2; ++pass) {
    const float moved = measure_shifts(warped, shifts);
    if (moved < kNegligibleShift) break;
    warp(band(index), shifts, warped);
    if (moved < kSettledShift) break;
  }
  std::copy_n(warped, stride_, band(index));
  take_slopes(warped, stride_, slopes_.data());
  for (int i = 0; i < stride_; ++i) shared_slopes_[kPadding + i] += slopes_[i];
}

void Strip::align_bands() {
  const int middle = count_ / 2;
  slopes_.assign(stride_, 0);
  shared_slopes_.assign(stride_ + 2 * kPadding, 0);
  take_slopes(band(middle), stride_, shared_slopes_.data() + kPadding);
  shifts_[middle].assign(stride_ / kBlock + 1, 0);
  for (int outward = 1; outward <= middle; ++outward) {
    align(middle - outward, middle - outward + 1);
    align(middle + outward, middle + outward - 1);
  }
}

/// Replaces `mean` by one in which the bands that were far from it count less. Returns whether any was far
/// off.
bool Strip::weigh_bands(std::vector<float>& mean) {
  constexpr int kHalfBlock = kBlock / 2;
  const int blocks = stride_ / kHalfBlock;
  // The squared distance of each band from the mean, block by block, with the blocks side by side so that the
  // compiler can take several at once.
  weights_.resize(static_cast<std::size_t>(blocks) * count_);
  const auto weights_of = [&](std::ptrdiff_t index) { return weights_.data() + index * blocks; };
  float* const squares = room_for(warped_, stride_);
  for (int index = 0; index < count_; ++index) {
    const float* greys = band(index);
    for (int i = 0; i < stride_; ++i) squares[i] = (greys[i] - mean[i]) * (greys[i] - mean[i]);
    for (std::ptrdiff_t block = 0; block < blocks; ++block) {
      const float* at = squares + block * kHalfBlock;
      std::array<float, 4> sums{};
      for (int lane = 0; lane < 4; ++lane) sums[lane] = at[lane] + at[lane + 4] + at[lane + 8];
      weights_of(index)[block] = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }
  }
  // A bubble sort across the bands, as far as their median.
  products_ = weights_;
  for (int sorted = 0; sorted <= count_ / 2; ++sorted) {
    for (std::ptrdiff_t index = count_ - 1; index > sorted; --index) {
      float* const upper = products_.data() + index * blocks;
      float* const lower = upper - blocks;
      for (int block = 0; block < blocks; ++block) {
        const float a = lower[block];
        const float b = upper[block];
        lower[block] = a < b ? a : b;
        upper[block] = a > b ? a : b;
      }
    }
  }
  const float* const medians = products_.data() + static_cast<std::ptrdiff_t>(count_ / 2) * blocks;
  float* const totals = products_.data();
  std::fill_n(totals, blocks, 0.0F);
  int outliers = 0;
  for (int index = 0; index < count_; ++index) {
    float* const weights = weights_of(index);
    for (int block = 0; block < blocks; ++block) {
      const float distance = weights[block] / (kHalfWeight * medians[block] + 1);
      outliers += distance > kFarOff ? 1 : 0;
      totals[block] += weights[block] = 1 / (1 + distance * distance);
    }
  }
  for (int index = 0; index < count_; ++index) {
    for (int block = 0; block < blocks; ++block) weights_of(index)[block] /= totals[block];
  }
  // The weights change smoothly from the middle of one block to that of the next.
  std::fill(mean.begin() + kHalfBlock / 2, mean.end() - kHalfBlock / 2, 0.0F);
  for (std::ptrdiff_t block = 0; block + 1 < blocks; ++block) {
    const std::ptrdiff_t first = block * kHalfBlock + kHalfBlock / 2;
    std::array<float, kHalfBlock> sum{};
    for (int index = 0; index < count_; ++index) {
      const float from = weights_of(index)[block];
      const float change = (weights_of(index)[block + 1] - from) / kHalfBlock;
      for (int i = 0; i < kHalfBlock; ++i)
        sum[i] += (from + change * static_cast<float>(i)) * band(index)[first + i];
    }
    std::copy(sum.begin(), sum.end(), mean.begin() + first);
  }
  return outliers > 0;
}

void Strip::flatten(const Pyramid& pyramid, const Ribbon& ribbon, bool cropped) {
  const float spacing = ribbon.rhythm.spacing;
  path_.lay(pyramid, ribbon, spacing / kStripColumnsPerElement, spacing / kPixelsPerElement);
  pixels_per_column_ = path_.step() / ribbon.rhythm.finest_pixel;
  half_height_ = length(ribbon.stations[ribbon.stations.size() / 2].down);
  stride_ = (columns() + kBlock - 1) / kBlock * kBlock;
  const Span visible = path_.visible(0);
  const bool spans_frame = visible.first > 0 && visible.end < columns() && visible.size() > 0;
  unpainted_ = cropped && spans_frame ? visible : Span{0, stride_};
  sample_bands(ribbon.faint ? kFaintRowsPerBand : kRowsPerBand);
  align_bands();
  profile_.resize(stride_);
  add_rows(Rows{bands_.data(), count_}, stride_, 1 / static_cast<float>(count_), profile_.data());
  if (count_ >= 3 && weigh_bands(profile_)) weigh_bands(profile_);
  heights_.clear();
}

void Strip::gather_heights() {
  constexpr int kSlices = kHeights - 2;
  heights_.assign(static_cast<std::size_t>(kHeights) * stride_, 0);
  const auto line = [&](std::ptrdiff_t index) { return heights_.data() + index * stride_; };
  const float spacing = kStripColumnsPerElement * path_.step() / half_height_;
  sample_band(-1 - kPaperTo * spacing, -1 - kPaperFrom * spacing, kRowsPerBand, line(0));
  sample_band(1 + kPaperFrom * spacing, 1 + kPaperTo * spacing, kRowsPerBand, line(kHeights - 1));
  for (int slice = 0; slice < kSlices; ++slice) {
    float* const sum = line(1 + slice);
    for (int index = slice * count_ / kSlices; index * kSlices < (slice + 1) * count_; ++index) {
      const int overlap =
          std::min((index + 1) * kSlices, (slice + 1) * count_) - std::max(index * kSlices, slice * count_);
      const float share = static_cast<float>(overlap) / static_cast<float>(count_);
      const float* const greys = band(index);
      for (int i = 0; i < stride_; ++i) sum[i] += share * greys[i];
    }
  }
}

const float* Strip::height(int index) {
  if (heights_.empty()) gather_heights();
  return heights_.data() + static_cast<std::ptrdiff_t>(index) * stride_;
}

}  // namespace scan39::detail
