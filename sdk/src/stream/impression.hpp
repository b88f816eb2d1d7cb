#pragma once

#include <cstdint>
#include <optional>

#include "reader/sighting.hpp"

namespace scan39::detail {

/// What the frames so far have made of bars that have no confirmed value. One frame may take a plank for a
/// barcode, or a blurred barcode for a plank.
class Impression {
 public:
  /// `steady` says that the bars show from end to end, or at the size that they had before.
  void add(const Sighting& sighting, bool steady);
  /// Takes a frame in which their pixels were as before, and one that was searched for them in vain.
  void repeat();
  void miss() { ++missed_frames_; }
  /// Takes them for a label if each of so many frames showed a barcode.
  void trust_unanimous(std::int64_t frames) { is_trusted_ = barcode_frames_ >= frames; }

  /// Whether it is worth showing as a label.
  [[nodiscard]] bool may_be_barcode() const;
  [[nodiscard]] bool is_barcode() const;
  [[nodiscard]] bool is_other_symbology() const { return code39_lead_ < 0; }
  /// Whether it is worth a no_read: it has shown characters, or both looks and behaves like a barcode. Print
  /// and texture in the background flicker, and change their size.
  [[nodiscard]] bool is_label() const;

  /// The last reason that was known.
  [[nodiscard]] Hint hint() const { return hint_; }
  /// Whatever passes through the frame is cut off at first and at last; that is not why it was unread.
  [[nodiscard]] Hint uncut_hint() const { return uncut_hint_.value_or(hint_); }

 private:
  /// The summed widths of the bars in frames that showed a barcode, and in the others. The scraps that a
  /// label shows as it comes and goes thus count for little.
  float barcode_width_ = 0;
  float texture_width_ = 0;
  int barcode_frames_ = 0;
  /// Frames that showed Code 39, less those that showed another symbology.
  int code39_lead_ = 0;
  /// Frames from the first sighting to the last, the steady ones among them, and frames since.
  std::int64_t frames_ = 0;
  std::int64_t steady_frames_ = 0;
  std::int64_t missed_frames_ = 0;
  bool is_trusted_ = false;
  Hint hint_ = Hint::unknown;
  std::optional<Hint> uncut_hint_;
};

}  // namespace scan39::detail
