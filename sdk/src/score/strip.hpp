#pragma once

#include <array>
#include <span>
#include <vector>

#include "ribbon/path.hpp"

namespace scan39::detail {

/// Columns of a strip for each Rhythm::spacing.
inline constexpr float kStripColumnsPerElement = 6;

/// A ribbon's pixels, straightened. The height is cut into bands, which are slid into line where the bars
/// bend. Their mean is the profile, in which a band counts less where a blot makes it differ from the others.
class Strip {
 public:
  /// The paper above the bars, four bands of them, and the paper below.
  static constexpr int kHeights = 6;

  /// `cropped` paints what is beyond the frame as paper, where the ribbon crosses it from edge to edge.
  void flatten(const Pyramid& pyramid, const Ribbon& ribbon, bool cropped);

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] int columns() const { return path_.columns(); }
  /// In the finest pixels that may be sampled.
  [[nodiscard]] float pixels_per_column() const { return pixels_per_column_; }
  /// In columns, in the middle of the ribbon.
  [[nodiscard]] float bar_height() const { return 2 * half_height_ / path_.step(); }

  [[nodiscard]] std::span<const float> profile() const { return std::span(profile_).first(columns()); }
  /// One of kHeights lines, from the top. They are worked out when first asked for, since most ribbons end
  /// before.
  const float* height(int index);

 private:
  static constexpr int kMaxBands = 9;

  [[nodiscard]] float* band(int index) {
    return bands_.data() + static_cast<std::ptrdiff_t>(index) * stride_;
  }
  void sample_band(float top, float bottom, int rows, float* band);
  void sample_bands(int most_rows_per_band);
  void gather_heights();
  void paint_beyond_frame(float* greys) const;
  void align_bands();
  void align(int index, int aligned);
  float measure_shifts(const float* warped, std::vector<float>& shifts);
  void warp(const float* source, const std::vector<float>& shifts, float* warped) const;
  bool weigh_bands(std::vector<float>& mean);

  Path path_;
  float pixels_per_column_ = 1;
  float half_height_ = 1;  ///< In frame pixels.
  /// The columns beyond which paper is painted.
  Span unpainted_;
  int stride_ = 0;  ///< The columns, up to whole blocks.
  int count_ = 0;
  std::vector<float> bands_;
  std::vector<float> profile_;
  std::vector<float> heights_;
  std::vector<float> rows_;
  std::vector<float> warped_;
  std::vector<float> slopes_;
  std::vector<float> shared_slopes_;
  std::array<std::vector<float>, kMaxBands> shifts_;
  std::vector<float> products_;
  std::vector<float> weights_;
};

}  // namespace scan39::detail
