#pragma once

#include <array>
#include <optional>

#include "image/pyramid.hpp"
#include "image/sample_kernels.hpp"
#include "ribbon/patch_kernels.hpp"
#include "ribbon/ribbon.hpp"

namespace scan39::detail {

/// What a patch about an expected station shows.
struct Finding {
  /// Where the bars end. An end that was not seen is at the border of the patch.
  Station station;
  bool top_seen = false;
  bool bottom_seen = false;
  /// Whether bars go on just beyond an end, as they do on labels that are stacked.
  bool at_seam = false;
  float coherence = 0;  ///< As Ribbon::coherence.
  float strength = 0;   ///< The typical slope of what the rows share, in grey levels.
  bool faint = false;   ///< As Ribbon::faint.
  float likeness = 0;   ///< Of each row with the next, from 0 to 1.
  float spread = 0;     ///< Near 1 when slopes fill the patch, and near 0 for a single edge.
};

/// Measures the slant and the two ends of the bars around an expected station.
class StationFinder {
 public:
  StationFinder(const Pyramid& pyramid, const Rhythm& rhythm);

  /// Between the columns of a patch, in frame pixels.
  [[nodiscard]] float step() const { return step_; }

  /// `axis` is the ribbon's direction there, of length 1. More rows, up to `most_rows`, see narrower gaps.
  Finding find(const Station& expected, Point axis, int most_rows);

  /// Where the last patch shows the bars unchanged over the most height, and the direction of that lane.
  [[nodiscard]] std::optional<std::pair<Station, Point>> lane() const;

 private:
  /// The rows of a patch. Those of the core are expected to be inside the bars.
  struct Layout {
    int rows;
    int core_first;
    int core_rows;
    float row_step;
  };
  /// An array with room for a float before and after its rows.
  struct Padded {
    std::array<float, std::size_t{kMostPatchRows} * kPatchColumns + 2 * std::size_t{kMaxLanes}> values;
    [[nodiscard]] const float* first() const { return values.data() + kMaxLanes; }
    float* row(int index) { return values.data() + kMaxLanes + std::ptrdiff_t{index} * kPatchColumns; }
  };

  [[nodiscard]] Layout lay_out(float half_height, int most_rows) const;
  RowLikeness sample(Point centre, Point down, Point axis, const Layout& layout);
  void rate(const Layout& layout, const RowLikeness& likeness, Finding& finding);

  const Luma& luma_;
  float step_;
  float scale_;
  float noise_energy_;
  float moire_;
  /// Of the last patch.
  Grid grid_;
  Padded patch_;
  Padded slopes_;
  std::array<float, kPatchColumns> shared_{};
};

}  // namespace scan39::detail
