#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "reader/fragment.hpp"
#include "scan39/frame.hpp"
#include "stitch/tile.hpp"

namespace scan39::detail {

/// The picture of one label, put together from the fragments that frames showed of it. It has a cell for each
/// character, numbered in the direction of its first fragment. Times are in seconds.
class Mosaic {
 public:
  /// Starts with one fragment, which has at least kLeastOverlap characters.
  Mosaic(const Fragment& fragment, const Pixels& pixels, double now);

  /// Characters that a fragment must have in common with the mosaic.
  static constexpr int kLeastOverlap = 3;

  /// Whether a fragment must be turned round before it is used here.
  [[nodiscard]] bool runs_against(const Fragment& fragment) const;

  /// The cell of the fragment's first character. Nothing unless the label's motion puts it there, the
  /// characters that overlap agree, and they would not agree at any shift nearby. Each frame that was
  /// `missed` since the last fragment may hide a jerk, and so widens what is near.
  [[nodiscard]] std::optional<int> place(const Fragment& fragment, double now, int missed) const;

  /// Whether these bars lie where the last fragment did.
  [[nodiscard]] bool is_in_line(const Corners& bars) const;

  /// Moves on to a frame in which the last fragment is still there.
  void rest(double now);
  /// Takes a fragment at its place. Returns whether the picture has changed.
  bool add(const Fragment& fragment, int first, const Pixels& pixels, double now);

  /// Whether it reaches from quiet zone to quiet zone, and `frames` frames agree on every cell.
  [[nodiscard]] bool is_complete(int frames) const;
  /// Of a complete mosaic. The view is of `grey`.
  FrameView draw(std::vector<std::uint8_t>& grey) const;

  /// Where the whole label is in the last frame if it is flat, in the mosaic's direction.
  [[nodiscard]] Corners flat_corners() const;
  /// Where its last fragment is.
  [[nodiscard]] Corners seen_corners() const {
    return corners_between(seen_.front().first, seen_.back().last);
  }

  [[nodiscard]] int size() const { return static_cast<int>(cells_.size()); }
  /// An index of kPatterns, for one of the size() cells from the left.
  [[nodiscard]] int value(int index) const { return cells_[index].value; }
  [[nodiscard]] double last_seen() const { return last_seen_; }
  /// Characters a second that pass a place in the frame.
  [[nodiscard]] float flow() const { return flow_.value_or(Point{}).x; }

 private:
  struct Cell {
    int value = 0;
    /// The frames that showed that value.
    int looks = 0;
    /// Of the look that the tile is from. The height is in widths of a character.
    float clearness = 0;
    float height = 0;
    Tile tile;
  };

  /// The quiet zone beyond the outermost cell on one side.
  struct End {
    bool seen = false;
    /// Whether it has moved with the label. What only hides the rest of a label lets more bars out then.
    bool proven = false;
    Point first_seen_at;
    float clearness = 0;
    Tile tile;
  };

  [[nodiscard]] int end_cell() const { return first_cell_ + size(); }
  [[nodiscard]] std::optional<int> agreeing(const Fragment& fragment, int first) const;
  [[nodiscard]] Point travel(const Fragment& fragment, int first) const;
  [[nodiscard]] bool is_full(float height) const;
  bool update_end(const Fragment& fragment, bool after, const Pixels& pixels);

  std::deque<Cell> cells_;
  int first_cell_ = 0;
  std::array<End, 2> ends_;
  /// The last fragment, and the cell of its first character.
  std::vector<Fragment::Character> seen_;
  int seen_first_ = 0;
  double last_seen_ = 0;
  /// In a second: characters that pass along the label, and heights that it moves across.
  std::optional<Point> flow_;
  /// As Cell::height: of the last fragment, and the most that two in a row have had.
  float last_height_ = 0;
  float greatest_height_ = 0;
  /// Between characters, in columns of a tile.
  int gap_columns_ = 0;
};

}  // namespace scan39::detail
