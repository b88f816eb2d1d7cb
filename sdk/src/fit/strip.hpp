#pragma once

#include <vector>

#include "fit/profile.hpp"
#include "ribbon/path.hpp"

namespace scan39::detail {

/// Boils the whole height of a ribbon down to one profile. The height is cut into bands, which are slid
/// into line where the bars bend, and a band counts less where a blot makes it differ from the others.
class Strip {
 public:
  static constexpr int kMaxBands = 9;

  /// `cropped` paints what is beyond the frame as paper, where the ribbon crosses it from edge to edge.
  void flatten(const Path& path, const Ribbon& ribbon, bool cropped, Profile& profile);

  /// The bands from top to bottom, as they were slid into line.
  [[nodiscard]] int band_count() const { return count_; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] const float* band(int index) const {
    return bands_.data() + static_cast<std::ptrdiff_t>(index) * stride_;
  }
  [[nodiscard]] float* band(int index) {
    return bands_.data() + static_cast<std::ptrdiff_t>(index) * stride_;
  }

  /// The profile's values, from the bands as they are now.
  void average(std::vector<float>& values);

  /// Where a column of the path at `height` came to lie when its band was slid.
  [[nodiscard]] float aligned_column(float column, float height) const;

 private:
  void sample_bands(const Path& path, float half_height, int most_rows_per_band);
  void paint_beyond_frame(Span visible);
  void align_bands();
  void align(int index, int aligned);
  float measure_shifts(const float* warped, std::vector<float>& shifts);
  void warp(const float* source, const std::vector<float>& shifts, float* warped) const;
  bool weigh_bands(std::vector<float>& mean);

  int columns_ = 0;
  int stride_ = 0;  ///< The columns, up to whole blocks.
  int count_ = 0;
  float used_height_ = 1;
  std::vector<float> bands_;
  std::vector<float> rows_;
  std::vector<float> warped_;
  std::vector<float> slopes_;
  std::vector<float> shared_slopes_;
  std::array<std::vector<float>, kMaxBands> shifts_;
  std::vector<float> products_;
  std::vector<float> weights_;
};

}  // namespace scan39::detail
