#include "change/change_map.hpp"

#include <algorithm>
#include <array>

#include "change/shift_finder.hpp"
#include "image/grey_row.hpp"
#include "support/fetch.hpp"

namespace scan39::detail {
namespace {

constexpr int kLineStep = 2 * Reference::kRowStep;

/// The noise is the difference that this share of the segments stays below. Black and white parts have less.
constexpr float kNoiseShare = 0.7F;
constexpr int kNoiseSamples = 128;
/// As sums over a segment: from half a grey level for each pixel, to four.
constexpr int kLeastNoise = kSegment / 2;
constexpr int kMostNoise = 4 * kSegment;
/// A segment is unchanged up to this many times the noise, and kLeastNoise more: about five standard
/// deviations.
constexpr float kNoiseReserve = 1.45F;
/// Parts of the scene may lie this many times the typical misfit off, and never more than a pixel.
constexpr float kMisfitReserve = 3;

/// Rows this far apart are too short for the processor to fetch ahead by itself.
HWY_INLINE void fetch_row(const std::uint8_t* first, std::ptrdiff_t bytes) {
  for (std::ptrdiff_t at = 0; at < bytes; at += kCacheLine) fetch(first, at);
}

}  // namespace

bool ChangeMap::is_too_noisy() const { return noise_ == kMostNoise; }

void ChangeMap::measure_noise(int lines) {
  // Steps of the golden ratio spread the samples evenly, and fall in with no grid in the picture.
  std::array<std::uint16_t, kNoiseSamples> samples{};
  for (std::uint32_t i = 0; i < kNoiseSamples; ++i) {
    const auto column = static_cast<int>(std::uint64_t{i * 0x9E3779B9U} * columns_ >> 32U);
    samples[i] = sums_[static_cast<int>(i) * lines / kNoiseSamples * columns_ + column];
  }
  const auto usual = samples.begin() + static_cast<int>(kNoiseShare * kNoiseSamples);
  std::nth_element(samples.begin(), usual, samples.end());
  // A repeated frame shows no noise in most places, and the rest would then seem to have changed.
  const int measured = std::clamp<int>(*usual, kLeastNoise, kMostNoise);
  noise_ = std::max(measured, std::ranges::min(earlier_noises_));
  earlier_noises_ = {measured, earlier_noises_[0]};
}

void ChangeMap::compare(const Luma& picture, const Reference& reference, float misfit) {
  area_ = reference.known();
  columns_ = (area_.width + kSegment - 1) / kSegment;
  rows_ = (area_.height + kSegment - 1) / kSegment;
  parity_ ^= 1;
  top_ = reference.row_from(area_.y);
  if (reference.parity(top_) != parity_) top_ += Reference::kRowStep;
  const int lines = (bottom_of(area_) - top_ + kLineStep - 1) / kLineStep;

  std::uint16_t* sums = room_for(sums_, lines * columns_);
  const int last = area_.width - kSegment;
  for (int y = top_; y < bottom_of(area_); y += kLineStep, sums += columns_) {
    const std::uint8_t* seen = grey_row(picture, area_.x, y, area_.width, scratch_);
    const std::uint8_t* known = reference.greys(area_.x, y);
    if (y + kLineStep < bottom_of(area_)) {
      fetch_row(picture.address(area_.x, y + kLineStep), area_.width * picture.pixel_stride);
      fetch_row(reference.greys(area_.x, y + kLineStep), area_.width);
    }
    sum_differences(Segments{seen}, Segments{known}, columns_ - 1, sums);
    sum_differences(Segments{seen + last}, Segments{known + last}, 1, sums + columns_ - 1);
  }
  measure_noise(lines);

  const auto quiet = static_cast<std::uint16_t>(kNoiseReserve * static_cast<float>(noise_) + kLeastNoise);
  const float shake = std::min(kMisfitReserve * misfit, 1.0F);
  tiles_.assign(static_cast<std::size_t>(rows_) * columns_, Change::none);
  any_change_ = false;
  sums = sums_.data();
  for (int y = top_; y < bottom_of(area_); y += kLineStep, sums += columns_) {
    std::uint16_t most = 0;
    for (int column = 0; column < columns_; ++column) most = std::max(most, sums[column]);
    if (most <= quiet) continue;
    Change* tiles = &tiles_[(y - area_.y) / kSegment * columns_];
    for (int column = 0; column < columns_; ++column) {
      if (sums[column] <= quiet || tiles[column] == Change::changed) continue;
      std::uint16_t slope = 0;
      if (shake > 0) sum_slopes(reference, left_of(column), y, 1, &slope);
      const bool explained =
          static_cast<float>(sums[column] - quiet) <= shake * static_cast<float>(slope - noise_);
      tiles[column] = explained ? Change::stirred : Change::changed;
      any_change_ |= !explained;
    }
  }
}

ChangeMap::Change ChangeMap::most_in(const Rect& part) const {
  const Rect inside = shifted(common(part, area_), {-area_.x, -area_.y});
  Change most = Change::none;
  if (is_empty(inside)) return most;
  for (int row = inside.y / kSegment; row * kSegment < bottom_of(inside); ++row) {
    for (int column = inside.x / kSegment; column * kSegment < right_of(inside); ++column)
      most = std::max(most, tiles_[row * columns_ + column]);
  }
  return most;
}

}  // namespace scan39::detail
