#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "image/luma.hpp"
#include "locate/cell_kernels.hpp"
#include "locate/region.hpp"
#include "support/aligned.hpp"

namespace scan39::detail {

/// One level of the pyramid as cells: which way each one's gradients point, and where cells line up in
/// that same direction, as they do along a symbol and not along the edge of a box.
/// Cells are numbered row after row, with a few empty ones between the rows and many before and after them,
/// so that no walk needs a test for the border. Different rows, or blocks, may be given to different threads.
class CellMap {
 public:
  /// Lines of cells are laid in so many directions over half a turn, and reach this far from their middle.
  static constexpr int kBearings = 36;
  static constexpr int kLineReach = 9;
  /// How far each cell of such a line lies from its middle, to one side.
  using Line = std::array<int, kLineReach + 1>;

  /// `fine` says that the level is the frame itself, of which half of the rows are enough.
  void reset(const Luma& level, bool fine);

  /// Step one, the only pass over the pixels, for rows of cells [first, end). It also fills `halved`, the
  /// next level, unless that is null.
  void sum(int first, int end, std::uint8_t* halved, std::vector<std::uint8_t>& scratch);

  /// Step two, for the whole map. Returns the mean difference between neighbours in calm cells, up to `most`.
  float measure_noise(float most);

  /// Steps three and four, for blocks [first, end).
  void weigh(int first, int end);
  void score(int first, int end);

  /// The last step. Lists the cells whose runs score more than their neighbours', until the next call.
  std::span<std::int32_t> peaks();

  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int blocks() const { return (rows_ * stride_ + kCellBlock - 1) / kCellBlock; }

  [[nodiscard]] int cell(int column, int row) const { return row * stride_ + column; }
  /// Of a place that is given in cells, and lies at most kGap outside the map.
  [[nodiscard]] int cell_at(Point place) const {
    return cell(static_cast<int>(place.x + kGap) - kGap, static_cast<int>(place.y + kGap) - kGap);
  }
  [[nodiscard]] Point centre_of(int cell) const {
    const int row = cell / stride_;
    return {static_cast<float>(cell - row * stride_) + 0.5F, static_cast<float>(row) + 0.5F};
  }
  [[nodiscard]] const Line& line(int bearing) const { return lines_[(bearing + 2 * kBearings) % kBearings]; }

  /// By cell, as score_runs() writes them.
  [[nodiscard]] std::uint8_t* runs() { return runs_.data() + padding_; }
  [[nodiscard]] const std::uint8_t* runs() const { return runs_.data() + padding_; }

  /// Whether most cells of the run through a cell agree with it, and those near its ends have runs too. Two
  /// edges that happen to lie side by side make a run of the same low score as slim bars do.
  [[nodiscard]] bool run_goes_on(int cell) const;
  /// The cheaper half of that: the lesser of the runs near its ends.
  [[nodiscard]] int least_end(int cell) const {
    const auto& offsets = offsets_[direction_of(runs()[cell])];
    return std::min(runs()[cell + offsets[1]], runs()[cell + offsets[kRunLength - 2]]);
  }

  /// The direction of the gradients along the run through a cell.
  [[nodiscard]] Point gradient_direction(int cell) const;

  [[nodiscard]] const Slant* slants() const { return slants_.data() + padding_; }

  /// Takes the cells [first, end) from all later regions.
  void claim(int first, int end);

  struct Summary {
    float agreement;  ///< From 0 to 1.
    float energy;     ///< The mean of a cell.
    bool faint;       ///< Whether noise makes up much of the energy, and so keeps the agreement low.
  };
  /// Of the middle line of a region that is given in cells.
  [[nodiscard]] Summary summarise(const Region& cells) const;
  /// The share of the cells on that line that have far less than their mean energy.
  [[nodiscard]] float blank_share(const Region& cells, float energy) const;

 private:
  [[nodiscard]] Agreement agreement(int cell);
  void lay_lines();
  template <class Visit>
  void along_middle(const Region& cells, const Visit& visit) const;

  /// Of a cell, for each grey level of difference between neighbours.
  [[nodiscard]] float energy_per_level() const;

  /// The fewest empty cells between the rows: more than a walk steps over.
  static constexpr int kGap = 4;

  Luma level_;
  bool fine_ = false;
  int columns_ = 0;
  int rows_ = 0;
  int stride_ = 1;
  /// Empty cells before the first row and after the last block.
  int padding_ = 0;
  float noise_energy_ = 0;
  RunOffsets offsets_{};
  std::array<Line, kBearings> lines_{};
  AlignedVector<CellSums> sums_;
  std::array<AlignedVector<std::int8_t>, kDirections / 2> agreement_;
  AlignedVector<Slant> slants_;
  AlignedVector<std::uint8_t> runs_;
  std::vector<std::int32_t> peaks_;
};

}  // namespace scan39::detail
