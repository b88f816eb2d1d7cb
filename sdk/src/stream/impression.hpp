#pragma once

#include <algorithm>

#include "reader/sighting.hpp"

namespace scan39::detail {

/// What the frames so far have made of a track's bars. One frame may take a plank for a barcode, or a blurred
/// barcode for a plank.
class Impression {
 public:
  void add(const Sighting& sighting) {
    const Likeness likeness = sighting.likeness;
    const float width = length(sighting.corners[1] - sighting.corners[0]);
    barcode_width_ *= kMemory;
    texture_width_ *= kMemory;
    (likeness == Likeness::texture ? texture_width_ : barcode_width_) += width;
    if (likeness != Likeness::texture) barcode_frames_ = std::min(barcode_frames_ + 1, kConvinced);
    if (likeness == Likeness::code39) code39_lead_ = std::min(code39_lead_ + 1, kMostLead);
    if (likeness == Likeness::other_symbology) code39_lead_ = std::max(code39_lead_ - 1, -kMostLead);
  }

  /// Whether it is worth showing as a label.
  [[nodiscard]] bool may_be_barcode() const { return is_code39() || barcode_width_ > texture_width_; }
  [[nodiscard]] bool is_barcode() const {
    return barcode_frames_ >= kConvinced && barcode_width_ >= kLeastOdds * texture_width_;
  }
  /// Whether several frames have shown characters of Code 39.
  [[nodiscard]] bool is_code39() const { return code39_lead_ >= kConvinced; }
  [[nodiscard]] bool is_other_symbology() const { return code39_lead_ < 0; }

 private:
  /// In frames.
  static constexpr int kConvinced = 3;
  static constexpr int kMostLead = 10;
  /// The share of its weight that a frame keeps with each later one.
  static constexpr float kMemory = 0.97F;
  /// Book spines look like a barcode in up to half of the frames.
  static constexpr float kLeastOdds = 2;

  /// The summed widths of the bars in frames that showed a barcode, and in the others. The scraps that a
  /// label shows as it comes and goes thus count for little.
  float barcode_width_ = 0;
  float texture_width_ = 0;
  int barcode_frames_ = 0;
  /// Frames that showed Code 39, less those that showed another symbology.
  int code39_lead_ = 0;
};

}  // namespace scan39::detail
