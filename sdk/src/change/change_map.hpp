#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "change/difference_kernels.hpp"
#include "change/reference.hpp"

namespace scan39::detail {

/// Where a frame differs from a reference, in square tiles as wide as a segment.
class ChangeMap {
 public:
  enum class Change : std::uint8_t {
    none,     ///< No more than noise explains.
    stirred,  ///< No more than the camera's shake explains. That could hide another character in a label.
    changed,
  };

  /// Compares half of the reference's rows, and the other half in the next call. `misfit` is as ShiftFinder
  /// has it.
  void compare(const Luma& picture, const Reference& reference, float misfit);

  /// What noise alone made a segment differ by in the last call.
  [[nodiscard]] int noise() const { return noise_; }
  /// Whether noise may hide a label that can still be read.
  [[nodiscard]] bool is_too_noisy() const;

  /// The most in the tiles that `part` touches.
  [[nodiscard]] Change most_in(const Rect& part) const;

  /// Calls `visit` with each run of changed tiles in a row, for as long as it returns true. Returns whether
  /// it did.
  template <class Visit>
  [[nodiscard]] bool all_changes(const Visit& visit) const {
    for (int row = 0; row < rows_ && any_change_; ++row) {
      const auto first = tiles_.begin() + std::ptrdiff_t{row} * columns_;
      const auto last = first + columns_;
      for (auto run = std::find(first, last, Change::changed); run != last;) {
        const auto end = std::find_if(run, last, [](Change change) { return change != Change::changed; });
        const Rect tiles{area_.x + kSegment * static_cast<int>(run - first), area_.y + kSegment * row,
                         kSegment * static_cast<int>(end - run), kSegment};
        if (!visit(common(tiles, area_))) return false;
        run = std::find(end, last, Change::changed);
      }
    }
    return true;
  }

 private:
  void measure_noise(int lines);
  /// The last segment of a row overlaps the one before.
  [[nodiscard]] int left_of(int column) const {
    return area_.x + std::min(column * kSegment, area_.width - kSegment);
  }

  /// The part of the frame that was compared.
  Rect area_;
  int columns_ = 0;
  int rows_ = 0;
  int parity_ = 0;
  /// The first row that was compared.
  int top_ = 0;
  int noise_ = 2 * kSegment;
  /// As measured in the last two frames.
  std::array<int, 2> earlier_noises_{};
  bool any_change_ = false;
  /// For each segment of each row that was compared.
  std::vector<std::uint16_t> sums_;
  std::vector<Change> tiles_;
  std::vector<std::uint8_t> scratch_;
};

}  // namespace scan39::detail
