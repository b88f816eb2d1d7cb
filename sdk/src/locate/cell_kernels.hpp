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
/// Cells are weighed and scored in blocks of this many.
inline constexpr int kCellBlock = 64;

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
  /// The same in 65,536ths, halved.
  static constexpr int kHalfDiagonal = 23170;
  /// For bars at any angle, the share of energy() by which the sums differ: the root of 2, less 1.
  static constexpr float kBarShare = 0.41421356F;
  [[nodiscard]] int energy() const { return right + down + (2 * (falling + rising) * kHalfDiagonal >> 16); }
};

/// Over a cell's energy, this is the weight of its differences, in 32,768ths.
inline constexpr float kAgreementScale = 32768 * kFullAgreement / CellSums::kBarShare;

/// The rows of pixels under a row of cells. Each has a pixel beyond the last cell.
struct CellRow {
  const std::uint8_t* first = nullptr;
  std::ptrdiff_t stride = 0;
  int width = 0;  ///< In pixels.
  /// Whether two of the four pairs of adjacent rows are enough.
  bool sparse = false;
  /// Unless null, takes the next level's four rows, without room between them.
  std::uint8_t* halved = nullptr;

  [[nodiscard]] const std::uint8_t* line(std::ptrdiff_t index) const { return first + index * stride; }
  [[nodiscard]] int cells() const { return (width - 1) / kCellSize; }
};

/// How far cells agree with a gradient at 0, 22.5, 45 and 67.5 degrees. A quarter turn on, the sign
/// changes.
using Agreement = std::array<std::int8_t*, kDirections / 2>;

/// The agreement at 0 degrees, plus 256 times that at 45: the cosine and the sine of twice a gradient's
/// angle. Up to kRunLength of them can be added in one go.
using Slant = std::int16_t;
inline int cosine_of(int slant) { return static_cast<std::int8_t>(slant); }
inline int sine_of(int slant) { return (slant + 128) >> 8; }

/// For each direction, where the cells of a run lie from its middle one.
using RunOffsets = std::array<std::array<std::ptrdiff_t, kRunLength>, kDirections>;

/// For each direction.
using LeastScores = std::array<std::int8_t, kDirections>;

namespace plain {

/// In a sparse row, a pair that crosses nothing but upright bars counts twice where the other lies on a level
/// edge: the ends of slim bars, or of their sticker, would cancel it.
void sum_cells(const CellRow& row, CellSums* sums);

/// Divides by what is left of the energy when `noise` is taken out in quadrature, and by `floor` at least,
/// which is 64 or more. `count` is in whole blocks, here and below.
void weigh_cells(const CellSums* sums, int count, float noise, float floor, const Agreement& agreement,
                 Slant* slants);

/// Adds the agreement along the run through each cell in every direction. Writes the best sum in the high
/// five bits of `runs` and its direction in the low three, or 0 below `least`.
void score_runs(const Agreement& agreement, const RunOffsets& offsets, const LeastScores& least, int count,
                std::uint8_t* runs);

/// Lists the runs that score more than those before and above them and no less than those after and below,
/// and returns their number. `runs` can be read a row beyond each end, and `cells` written kMaxLanes beyond
/// the last.
int find_peaks(const std::uint8_t* runs, int count, int stride, std::int32_t* cells);

}  // namespace plain

inline int score_of(std::uint8_t run) { return (run >> 3) * 4; }
inline int direction_of(std::uint8_t run) { return run & 7; }

extern const Kernel<decltype(plain::sum_cells)> sum_cells;
extern const Kernel<decltype(plain::weigh_cells)> weigh_cells;
extern const Kernel<decltype(plain::score_runs)> score_runs;
extern const Kernel<decltype(plain::find_peaks)> find_peaks;

}  // namespace scan39::detail
