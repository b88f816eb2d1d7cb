#pragma once

#include <array>
#include <span>
#include <vector>

#include "ribbon/path.hpp"
#include "score/input_kernels.hpp"
#include "score/strip_kernels.hpp"

namespace scan39::detail {

/// Columns of a strip for each Rhythm::spacing.
inline constexpr float kStripColumnsPerElement = 6;

/// A ribbon's pixels, straightened. The height is cut into bands, which are slid into line where the bars
/// bend. Their mean is the profile, in which a band counts less where a blot makes it differ from the others.
class Strip {
 public:
  /// The paper above the bars, four bands of them, and the paper below.
  static constexpr int kHeights = 6;
  /// In a Slice.
  enum Line { kProfile = 0, kPaperAbove = 2, kPaperBelow = 7 };

  /// `cropped` paints what is beyond the frame as paper, where the ribbon crosses it from edge to edge.
  void flatten(const Pyramid& pyramid, const Ribbon& ribbon, bool cropped);

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] int columns() const { return path_.columns(); }
  /// In the finest pixels that may be sampled.
  [[nodiscard]] float pixels_per_column() const { return pixels_per_column_; }
  /// In columns, in the middle of the ribbon.
  [[nodiscard]] float bar_height() const { return 2 * half_height_ / path_.step(); }

  [[nodiscard]] std::span<const float> profile() const { return std::span(profile_).first(columns()); }
  /// For each column: the profile, 0, and the kHeights from the top, those of the bars less the profile. They
  /// are worked out when first asked for, since most ribbons end before.
  std::span<const Slice> slices();

 private:
  static constexpr int kMaxBands = 7;

  [[nodiscard]] float* band(int index) {
    return bands_.data() + kMaxLanes + static_cast<std::ptrdiff_t>(index) * stride_;
  }
  const float* sample_band(float top, float bottom, int rows);
  void sample_bands(int most_rows_per_band);
  void gather_slices();
  void paint_beyond_frame(float* greys) const;
  void share_slopes(const float* band);
  void align(const float* line, std::vector<float>& shifts, float* band);
  float measure_shifts(const float* band, std::vector<float>& shifts);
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
  std::vector<Slice> slices_;
  std::vector<float> sum_;
  std::vector<float> line_;
  std::vector<float> shared_slopes_;
  /// Of the bands above the middle one, and below.
  std::array<std::vector<float>, 2> shifts_;
  std::vector<SlopeLikeness> likeness_;
  std::vector<float> sorted_;
  std::vector<float> weights_;
};

}  // namespace scan39::detail
