#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "image/luma.hpp"
#include "support/rects.hpp"

namespace scan39::detail {

/// Every fourth row of a scene, each part as it was when it was last searched. It moves with the scene, so
/// its places are those of the frame at hand.
class Reference {
 public:
  /// No label is slimmer than this, with its paper.
  static constexpr int kRowStep = 4;

  /// Takes a whole picture, of any size.
  void reset(const Luma& picture);
  /// Takes a part of a picture of the same size.
  void take(const Luma& picture, const Rect& part);
  /// Says that everything outside known() has been taken.
  void mark_complete() { known_ = {0, 0, width_, height_}; }

  /// Follows the scene, by up to longest_shift() along each axis.
  void move(Shift shift);
  [[nodiscard]] int longest_shift() const { return std::min(width_, height_) / 8; }

  /// The rest of the frame has come into view since it was last complete.
  [[nodiscard]] const Rect& known() const { return known_; }

  /// The first row that is kept from `y` on.
  [[nodiscard]] int row_from(int y) const { return y + ((top_ - y) & (kRowStep - 1)); }
  /// 0 and 1 in turn for the rows that are kept. A row of the scene keeps its number as it moves.
  [[nodiscard]] int parity(int y) const { return (y - top_) / kRowStep & 1; }

  /// Of a row that is kept.
  [[nodiscard]] const std::uint8_t* greys(int x, int y) const { return &greys_[index(x, y)]; }
  /// How much each of those would change if the scene moved by a pixel.
  [[nodiscard]] const std::uint8_t* slopes(int x, int y) const { return &slopes_[index(x, y)]; }

 private:
  [[nodiscard]] std::ptrdiff_t index(int x, int y) const {
    return start_ + std::ptrdiff_t{y / kRowStep} * width_ + x;
  }

  int width_ = 0;
  int height_ = 0;
  Rect known_;
  /// Where a row of parity 0 lies, from 0 to twice kRowStep.
  int top_ = 0;
  /// The rows follow each other from `start_`, with `room_` to each side at first. A move changes only the
  /// start: what leaves a row then shows at the far end of the next, which is not known.
  std::ptrdiff_t start_ = 0;
  std::ptrdiff_t room_ = 0;
  std::vector<std::uint8_t> greys_;
  std::vector<std::uint8_t> slopes_;
  std::array<std::vector<std::uint8_t>, 2> scratch_;
};

}  // namespace scan39::detail
