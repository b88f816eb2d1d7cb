#pragma once

#include <vector>

#include "match/profile.hpp"
#include "ribbon/path.hpp"

namespace scan39::detail {

/// Boils the whole height of a ribbon down to one profile. The height is cut into bands, which are slid
/// into line where the bars bend, and a band counts less where a blot makes it differ from the others.
class Strip {
 public:
  /// `cropped` paints what is beyond the frame as paper, where the ribbon crosses it from edge to edge.
  void flatten(const Path& path, const Ribbon& ribbon, bool cropped, Profile& profile);

 private:
  void sample_bands(const Path& path, float half_height, int most_rows_per_band);
  void align_bands();
  void align(int index, std::vector<float>& shifts);
  void measure_shifts(const float* warped, std::vector<float>& shifts);
  void warp(const float* source, const std::vector<float>& shifts, float* warped) const;
  void weigh_bands(std::vector<float>& mean);
  [[nodiscard]] float* band(int index) {
    return bands_.data() + static_cast<std::ptrdiff_t>(index) * stride_;
  }

  int columns_ = 0;
  int stride_ = 0;  ///< The columns, up to whole blocks.
  int count_ = 0;
  std::vector<float> bands_;
  std::vector<float> rows_;
  std::vector<float> warped_;
  std::vector<float> slopes_;
  std::vector<float> shared_slopes_;
  std::array<std::vector<float>, 2> shifts_;
  struct Likeness {
    float in_line = 0;
    float sideways = 0;
    float energy = 0;
    float shared_energy = 0;
  };
  std::vector<Likeness> likeness_;
  std::vector<float> weights_;
};

}  // namespace scan39::detail
