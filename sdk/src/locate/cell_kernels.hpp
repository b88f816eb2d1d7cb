#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "support/kernel.hpp"

namespace scan39::detail {

/// The side of a cell, in pixels of its level.
inline constexpr int kCellSize = 8;
/// Runs of cells are tried in this many directions over half a turn.
inline constexpr int kDirections = 8;
/// Cells in a run.
inline constexpr int kRunLength = 7;
/// The agreement of a cell that holds nothing but bars. A whole run of them fits a signed byte.
inline constexpr int kFullAgreement = 18;
/// Rows of cells are read and written in blocks of this many.
inline constexpr int kCellBlock = 32;

/// The least sum to the right, of one pair of rows, that shows slim bars.
inline constexpr int kLeastSlimSum = 128;

/// Sums of absolute differences between neighbouring pixels of a cell.
struct CellSums {
  std::uint16_t right;
  std::uint16_t down;
  std::uint16_t falling;  ///< To the right and down.
  std::uint16_t rising;   ///< To the right and up.

  /// Diagonal neighbours are this much further apart.
  static constexpr float kDiagonal = 0.70710678F;
  /// For bars at any angle, the share of energy() by which the sums differ: the root of 2, less 1.
  static constexpr float kBarShare = 0.41421356F;
  [[nodiscard]] float energy() const {
    return static_cast<float>(right + down) + kDiagonal * static_cast<float>(falling + rising);
  }
};

/// How far a row of cells agrees with a gradient at 0, 22.5, 45 and 67.5 degrees. A quarter turn on, the sign
/// changes.
using Agreement = std::array<std::int8_t*, kDirections / 2>;

/// For each direction, where the cells of a run lie from its middle one.
using RunOffsets = std::array<std::array<std::ptrdiff_t, kRunLength>, kDirections>;

/// For each direction.
using LeastScores = std::array<std::int8_t, kDirections>;

namespace plain {

/// Sums `count` cells over `pairs` pairs of adjacent rows. Each row has a pixel beyond the last cell.
/// Of two pairs, one that crosses nothing but upright bars counts twice where the other lies on a level edge:
/// the ends of slim bars, or of their sticker, would cancel it.
void sum_cells(const std::uint8_t* const* rows, int pairs, int count, CellSums* sums);

/// Divides by what is left of the energy when `noise` is taken out in quadrature, and by `floor` at least.
void weigh_cells(const CellSums* sums, int count, float noise, float floor, const Agreement& agreement);

/// Adds the agreement along the run through each cell in every direction. Writes the best sum in the high
/// five bits of `runs` and its direction in the low three, or 0 below `least`. Returns whether any is not 0.
bool score_runs(const Agreement& agreement, const RunOffsets& offsets, const LeastScores& least, int count,
                std::uint8_t* runs);

/// Lists the runs that score more than the one before them and no less than the one after, and returns
/// their number. `runs` can be read one before the first and one beyond a whole block.
int find_peaks(const std::uint8_t* runs, int count, std::uint16_t* columns);

}  // namespace plain

inline int score_of(std::uint8_t run) { return (run >> 3) * 4; }
inline int direction_of(std::uint8_t run) { return run & 7; }

extern const Kernel<decltype(plain::sum_cells)> sum_cells;
extern const Kernel<decltype(plain::weigh_cells)> weigh_cells;
extern const Kernel<decltype(plain::score_runs)> score_runs;
extern const Kernel<decltype(plain::find_peaks)> find_peaks;

}  // namespace scan39::detail
