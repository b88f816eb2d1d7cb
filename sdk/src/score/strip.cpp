#include "score/strip.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "support/census.hpp"
#include "support/product_kernels.hpp"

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
/// Columns that are less than this many pixels apart take two rows in turn, and still miss no pixel.
constexpr float kMostStaggeredStep = 0.45F;
/// The share of the height that is used, less a pixel at each end: the ends of the bars are ragged.
constexpr float kUsedHeight = 0.88F;

/// Of the columns, so that both kinds of block fill them.
constexpr int kColumnMultiple = std::lcm(kShiftBlock, kWeightBlock);
/// Readable columns beyond each end of a line.
constexpr int kPadding = kMostShift + kMaxLanes;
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

}  // namespace

/// From one height to another, as Path::sample() counts them. Returns a line that has its padding.
const float* Strip::sample_band(float top, float bottom, int rows) {
  float* sum = room_for(sum_, stride_ + 2) + 1;
  const bool staggers = rows > 1 && path_.step() < kMostStaggeredStep * path_.pixel_size();
  const int passes = staggers ? (rows + 1) / 2 : rows;
  const float pitch = (bottom - top) / static_cast<float>(passes);
  for (int pass = 0; pass < passes; ++pass) {
    float* samples = pass == 0 ? sum : room_for(line_, stride_);
    path_.sample_unsmoothed(top + pitch * (static_cast<float>(pass) + 0.5F), staggers ? pitch / 4 : 0,
                            samples);
    if (pass > 0) std::transform(sum, sum + columns(), samples, sum, std::plus{});
  }
  path_.smooth_line(sum);
  sum[-1] = sum[1];
  std::fill(sum + columns(), sum + stride_ + 1, sum[columns() - 1]);
  // That joins the two rows of a pass. And windows step over some columns, which must not be lost on them.
  float* line = room_for(line_, stride_ + 2 * kPadding) + kPadding;
  const float share = 0.25F / static_cast<float>(passes);
  for (int i = 0; i < stride_; ++i) line[i] = (sum[i - 1] + sum[i + 1] + 2 * sum[i]) * share;
  paint_beyond_frame(line);
  std::fill_n(line - kPadding, kPadding, line[0]);
  std::fill_n(line + stride_, kPadding, line[stride_ - 1]);
  return line;
}

/// From the middle outwards, so that each is slid into line with those before it.
void Strip::sample_bands(int most_rows_per_band) {
  const float pixels = half_height_ / path_.pixel_size();
  const float used = std::max(0.3F, kUsedHeight - 0.5F / pixels);
  const float rows = 2 * used * pixels / kRowStep;
  count_ = std::clamp(static_cast<int>(rows / 2), 0, kMaxBands) | 1;
  const int per_band =
      std::clamp(static_cast<int>(rows / static_cast<float>(count_) + 0.7F), 1, most_rows_per_band);
  room_for(bands_, count_ * stride_ + 2 * kMaxLanes);
  const auto sample = [&](int index) {
    const float height = 2 * used / static_cast<float>(count_);
    return sample_band(height * static_cast<float>(index) - used,
                       height * static_cast<float>(index + 1) - used, per_band);
  };
  const int middle = count_ / 2;
  std::copy_n(sample(middle), stride_, band(middle));
  shared_slopes_.assign(stride_ + 2 * kMaxLanes, 0);
  share_slopes(band(middle));
  for (std::vector<float>& shifts : shifts_) shifts.assign(stride_ / kShiftBlock + 1, 0);
  for (int outward = 1; outward <= middle; ++outward) {
    align(sample(middle - outward), shifts_[0], band(middle - outward));
    align(sample(middle + outward), shifts_[1], band(middle + outward));
  }
}

void Strip::paint_beyond_frame(float* greys) const {
  if (unpainted_.size() == stride_) return;
  const float paper = *std::max_element(greys + unpainted_.first, greys + unpainted_.end);
  std::fill(greys, greys + unpainted_.first, paper);
  std::fill(greys + unpainted_.end, greys + stride_, paper);
}

void Strip::share_slopes(const float* band) {
  float* shared = shared_slopes_.data() + kMaxLanes;
  for (int i = kSlopeReach; i + kSlopeReach < stride_; ++i)
    shared[i] += band[i + kSlopeReach] - band[i - kSlopeReach];
}

/// Adds to `shifts` what is left between a band and those already in line. Returns the most that it added.
float Strip::measure_shifts(const float* band, std::vector<float>& shifts) {
  const int blocks = stride_ / kShiftBlock;
  // Between two empty blocks at each end.
  likeness_.assign(blocks + 4, {});
  compare_slopes(band, shared_slopes_.data() + kMaxLanes, blocks, likeness_.data() + 2);
  // The outermost slopes have read the next band.
  likeness_[2] = likeness_[blocks + 1] = {};
  float* const added = room_for(sum_, blocks + 1);
  for (int border = 0; border <= blocks; ++border) {
    const auto around = [&](float SlopeLikeness::*sum) {
      const SlopeLikeness* block = likeness_.data() + border;
      return 0.4F * (block[0].*sum + block[3].*sum) + (block[1].*sum + block[2].*sum);
    };
    const float in_line = around(&SlopeLikeness::in_line);
    const float sine = around(&SlopeLikeness::sideways) * (0.5F / std::sin(kSlopeReach * kBarFrequency));
    const float correlation =
        (in_line * in_line + sine * sine) /
        (around(&SlopeLikeness::energy) * around(&SlopeLikeness::shared_energy) + 1e-3F);
    const float trust = correlation * correlation / (correlation * correlation + kHalfTrust * kHalfTrust);
    // The arc tangent, near enough, and never more than a quarter of a period.
    const float angle = sine / (std::abs(sine) + 0.65F * (in_line + std::abs(in_line)) + 1e-3F);
    added[border] = trust * angle * (std::numbers::pi_v<float> / 2 / kBarFrequency);
  }
  float most = 0;
  for (int border = 0; border <= blocks; ++border) {
    shifts[border] = std::min(kMostShift - 1.0F, std::max(1.0F - kMostShift, shifts[border] + added[border]));
    most = std::max(most, std::abs(added[border]));
  }
  return most;
}

/// `shifts` are those of the band before, at the borders of the blocks, and become this one's.
void Strip::align(const float* line, std::vector<float>& shifts, float* band) {
  shift_band(line, shifts.data(), stride_ / kShiftBlock, band);
  for (int pass = 0; pass < 2; ++pass) {
    const float moved = measure_shifts(band, shifts);
    if (moved < kNegligibleShift) break;
    shift_band(line, shifts.data(), stride_ / kShiftBlock, band);
    if (moved < kSettledShift) break;
  }
  share_slopes(band);
}

/// Replaces `mean` by one in which the bands that were far from it count less. Returns whether any was far
/// off.
bool Strip::weigh_bands(std::vector<float>& mean) {
  const int blocks = stride_ / kWeightBlock;
  // The blocks are side by side, so that the compiler can take several at once.
  weights_.resize(static_cast<std::size_t>(blocks) * count_ + 1);
  const auto weights_of = [&](std::ptrdiff_t index) { return weights_.data() + index * blocks; };
  measure_distances(Rows{band(0), count_}, mean.data(), blocks, weights_.data());
  // A bubble sort across the bands, as far as their median.
  sorted_ = weights_;
  for (int sorted = 0; sorted <= count_ / 2; ++sorted) {
    for (std::ptrdiff_t index = count_ - 1; index > sorted; --index) {
      float* const upper = sorted_.data() + index * blocks;
      float* const lower = upper - blocks;
      for (int block = 0; block < blocks; ++block) {
        const float a = lower[block];
        const float b = upper[block];
        lower[block] = a < b ? a : b;
        upper[block] = a > b ? a : b;
      }
    }
  }
  const float* const medians = sorted_.data() + static_cast<std::ptrdiff_t>(count_ / 2) * blocks;
  float* const totals = sorted_.data();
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
  mix_bands(Rows{band(0), count_}, weights_.data(), blocks, mean.data());
  return outliers > 0;
}

void Strip::flatten(const Pyramid& pyramid, const Ribbon& ribbon, bool cropped) {
  const Visit visit(Stage::flatten);
  const float spacing = ribbon.rhythm.spacing;
  path_.lay(pyramid, ribbon, spacing / kStripColumnsPerElement, spacing / kPixelsPerElement);
  pixels_per_column_ = path_.step() / ribbon.rhythm.finest_pixel;
  half_height_ = length(ribbon.stations[ribbon.stations.size() / 2].down);
  stride_ = (columns() + kColumnMultiple - 1) / kColumnMultiple * kColumnMultiple;
  const Span visible = path_.visible(0);
  const bool spans_frame = visible.first > 0 && visible.end < columns() && visible.size() > 0;
  unpainted_ = cropped && spans_frame ? visible : Span{0, stride_};
  sample_bands(ribbon.faint ? kFaintRowsPerBand : kRowsPerBand);
  profile_.resize(stride_);
  add_rows(Rows{band(0), count_}, stride_, 1 / static_cast<float>(count_), profile_.data());
  if (count_ >= 3 && weigh_bands(profile_)) weigh_bands(profile_);
  slices_.clear();
  visit.pass(1);
}

void Strip::gather_slices() {
  constexpr int kQuarters = kHeights - 2;
  heights_.assign(static_cast<std::size_t>(kHeights) * stride_, 0);
  const auto line = [&](std::ptrdiff_t index) { return heights_.data() + index * stride_; };
  const float spacing = kStripColumnsPerElement * path_.step() / half_height_;
  std::copy_n(sample_band(-1 - kPaperTo * spacing, -1 - kPaperFrom * spacing, kRowsPerBand), stride_,
              line(0));
  std::copy_n(sample_band(1 + kPaperFrom * spacing, 1 + kPaperTo * spacing, kRowsPerBand), stride_,
              line(kHeights - 1));
  for (int quarter = 0; quarter < kQuarters; ++quarter) {
    float* const sum = line(1 + quarter);
    for (int index = quarter * count_ / kQuarters; index * kQuarters < (quarter + 1) * count_; ++index) {
      const int overlap = std::min((index + 1) * kQuarters, (quarter + 1) * count_) -
                          std::max(index * kQuarters, quarter * count_);
      const float share = static_cast<float>(overlap) / static_cast<float>(count_);
      const float* const greys = band(index);
      for (int i = 0; i < stride_; ++i) sum[i] += share * greys[i];
    }
  }
  slices_.resize(columns());
  for (int i = 0, count = columns(); i < count; ++i) {
    const float mean = profile_[i];
    slices_[i] = {
        mean,      0, line(0)[i], line(1)[i] - mean, line(2)[i] - mean, line(3)[i] - mean, line(4)[i] - mean,
        line(5)[i]};
  }
}

std::span<const Slice> Strip::slices() {
  if (slices_.empty()) gather_slices();
  return slices_;
}

}  // namespace scan39::detail
