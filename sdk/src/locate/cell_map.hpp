#pragma once

#include <cstdint>
#include <vector>

#include "image/luma.hpp"
#include "locate/cell_kernels.hpp"
#include "locate/region.hpp"

namespace scan39::detail {

/// One level of the pyramid as cells: which way each one's gradients point, and where cells line up in
/// that same direction, as they do along a symbol and not along the edge of a box.
/// Each step takes rows of cells [first, end), and different rows may be given to different threads.
class CellMap {
 public:
  /// `fine` says that the level is the frame itself, of which half of the rows are enough.
  void reset(const Luma& level, bool fine);

  /// Step one, the only pass over the pixels. It also fills `halved`, the next level, unless that is null.
  void sum(int first, int end, std::uint8_t* halved, std::vector<std::uint8_t>& scratch);

  /// Step two, for the whole map. Returns the mean difference between neighbours in calm cells, up to `most`.
  float measure_noise(float most);

  void weigh(int first, int end);
  void score(int first, int end);

  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] bool has_runs(int row) const { return has_runs_[row] != 0; }
  /// As score_runs() writes them, and 0 up to a whole block.
  [[nodiscard]] std::uint8_t* runs(int row) { return runs_.data() + index(0, row); }

  /// Whether most cells of the run through a cell agree with it, and those at its ends have runs too. Two
  /// edges that happen to lie side by side make a run of the same low score as slim bars do.
  [[nodiscard]] bool run_goes_on(int column, int row) const;

  /// The direction of the gradients along the run through a cell.
  [[nodiscard]] Point gradient_direction(int column, int row, int direction) const;

  /// How far the cell at `place` agrees with bars across `along`, up to kFullAgreement; 0 outside the map.
  [[nodiscard]] float agreement_at(Point place, Point along) const {
    if (!(place.x >= 0 && place.y >= 0 && place.x < static_cast<float>(columns_) &&
          place.y < static_cast<float>(rows_)))
      return 0;
    const std::ptrdiff_t cell = index(static_cast<int>(place.x), static_cast<int>(place.y));
    // The cells hold the cosine and the sine of twice their angle.
    return static_cast<float>(agreement_[0][cell]) * (along.x * along.x - along.y * along.y) +
           static_cast<float>(agreement_[2][cell]) * 2 * along.x * along.y;
  }

  /// Takes the cells [first, end) of a row from all later regions.
  void claim(int row, int first, int end);

  struct Summary {
    float agreement;    ///< From 0 to 1.
    float blank_share;  ///< Of the cells, those with far less energy than the rest.
    bool faint;         ///< Whether noise makes up much of the energy, and so keeps the agreement low.
  };
  /// Of the middle line of a region that is given in cells.
  [[nodiscard]] Summary summarise(const Region& cells) const;

 private:
  [[nodiscard]] std::ptrdiff_t index(int column, int row) const {
    return (row + kMargin) * stride_ + column + kMargin;
  }
  [[nodiscard]] Agreement agreement(int row);

  /// Of a cell, for each grey level of difference between neighbours.
  [[nodiscard]] float energy_per_level() const;

  /// Empty cells around the map, so that no run needs a test for the border.
  static constexpr int kMargin = kRunLength / 2;

  Luma level_;
  int pairs_ = 0;
  bool fine_ = false;
  int columns_ = 0;
  int rows_ = 0;
  std::ptrdiff_t stride_ = 0;
  float noise_energy_ = 0;
  RunOffsets offsets_{};
  std::vector<CellSums> sums_;
  std::array<std::vector<std::int8_t>, kDirections / 2> agreement_;
  std::vector<std::uint8_t> runs_;
  std::vector<std::uint8_t> has_runs_;
};

}  // namespace scan39::detail
