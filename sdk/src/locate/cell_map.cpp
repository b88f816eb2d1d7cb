#include "locate/cell_map.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "image/row_kernels.hpp"

namespace scan39::detail {
namespace {

/// The least score of a run, as a share of the most: what bars three narrow elements high reach. Along the
/// rows they fill the cells' sampled rows, and in other directions only parts of them. Those are looked
/// for in the frame's own pixels alone.
constexpr float kSlimRowShare = 0.6F;
constexpr float kSlimShare = 0.28F;
constexpr float kSolidShare = 0.65F;
/// At coarser levels, what is left of grain or dots keeps the bars from agreeing more.
constexpr float kTexturedShare = 0.45F;
/// The same where noise of more than kHeavyNoise grey levels between neighbours keeps all scores low.
constexpr float kFaintShare = 0.3F;
constexpr float kHeavyNoise = 2.6F;
/// In more noise than this, slim bars score no better than chance.
constexpr float kBlindingNoise = 8;

/// The share of the cells that is taken to hold only noise.
constexpr float kCalmShare = 0.25F;
constexpr int kNoiseSamples = 192;

/// Their energy times this is the mean of noise.
constexpr float kNoiseReserve = 1.1F;

/// Energy is counted above the noise, but as at least this much of it, or calm cells would agree by chance.
constexpr float kNoiseFloor = 0.42F;
/// The same for pictures without noise, in grey levels between neighbours: shading is not bars.
constexpr float kContrastFloor = 1.5F;
/// In the frame's own pixels it also keeps out the grain of paper.
constexpr float kFineContrastFloor = 4;

/// Bars with less than this many times the energy of noise are faint.
constexpr float kFaintEnergy = 1.9F;

/// A cell with less than this share of a region's mean energy is blank.
constexpr float kBlankEnergy = 0.25F;

/// A run goes on when so many of its cells have this much of kFullAgreement.
constexpr int kLeastAgreeingCells = 5;
constexpr int kLeastAgreement = 2;

/// The energy of one pixel for each grey level of difference in all four directions.
constexpr float kEnergyPerLevel = 2 + 2 * CellSums::kDiagonal;

}  // namespace

float CellMap::energy_per_level() const { return kEnergyPerLevel * static_cast<float>(pairs_ * kCellSize); }

void CellMap::reset(const Luma& level, bool fine) {
  level_ = level;
  fine_ = fine;
  pairs_ = fine ? 2 : 4;
  const int columns = level.height < 2 ? 0 : (level.width - 1) / kCellSize;
  const int rows = (level.height + kCellSize - 1) / kCellSize;
  if (columns == columns_ && rows == rows_) return;
  columns_ = rows_ = 0;  // Until the memory is there.
  stride_ = (columns + kCellBlock - 1) / kCellBlock * kCellBlock + 2 * kMargin;
  const auto size = static_cast<std::size_t>(stride_ * (rows + 2 * kMargin));
  sums_.assign(size, {});
  for (std::vector<std::int8_t>& plane : agreement_) plane.assign(size, 0);
  runs_.assign(size, 0);
  has_runs_.assign(rows, 0);
  columns_ = columns;
  rows_ = rows;
  for (int direction = 0; direction < kDirections; ++direction) {
    const float angle = std::numbers::pi_v<float> * static_cast<float>(direction) / kDirections;
    const float longer = std::max(std::abs(std::cos(angle)), std::abs(std::sin(angle)));
    for (int cell = 0; cell < kRunLength; ++cell) {
      const float distance = static_cast<float>(cell - kMargin) / longer;
      offsets_[direction][cell] =
          std::lround(distance * std::sin(angle)) * stride_ + std::lround(distance * std::cos(angle));
    }
  }
}

void CellMap::sum(int first, int end, std::uint8_t* halved, std::vector<std::uint8_t>& scratch) {
  const std::ptrdiff_t width = level_.width;
  if (!level_.packed()) room_for(scratch, level_.width * kCellSize);
  for (int row = first; row < end; ++row) {
    // The last row of cells moves up to fit.
    const int top = std::max(0, std::min(row * kCellSize, (level_.height & ~1) - kCellSize));
    std::array<const std::uint8_t*, kCellSize> lines{};
    for (int line = 0; line < kCellSize; ++line) {
      const int y = std::min(top + line, level_.height - 1);
      if (!level_.packed()) convert_row(level_, y, scratch.data() + line * width);
      lines[line] = level_.packed() ? level_.address(0, y) : scratch.data() + line * width;
    }
    for (int line = row * kCellSize - top; halved != nullptr && line < kCellSize; line += 2) {
      halve_rows(lines[line], lines[line + 1], level_.width / 2, halved + (top + line) / 2 * (width / 2));
    }
    if (fine_) lines = {lines[1], lines[2], lines[5], lines[6]};
    sum_cells(lines.data(), pairs_, columns_, sums_.data() + index(0, row));
  }
}

float CellMap::measure_noise(float most) {
  if (columns_ == 0) return 0;
  // Steps of the golden ratio spread the samples evenly, and fall in with no grid in the picture.
  std::array<float, kNoiseSamples> energies{};
  for (std::uint32_t i = 0; i < kNoiseSamples; ++i) {
    const auto column = static_cast<int>(std::uint64_t{i * 0x9E3779B9U} * columns_ >> 32U);
    energies[i] = sums_[index(column, static_cast<int>(i) * rows_ / kNoiseSamples)].energy();
  }
  const auto calm = energies.begin() + static_cast<int>(kCalmShare * kNoiseSamples);
  std::nth_element(energies.begin(), calm, energies.end());

  noise_energy_ = std::min(*calm, most * energy_per_level());
  return noise_energy_ / energy_per_level();
}

Agreement CellMap::agreement(int row) {
  Agreement planes{};
  for (std::size_t i = 0; i < planes.size(); ++i) planes[i] = agreement_[i].data() + index(0, row);
  return planes;
}

void CellMap::weigh(int first, int end) {
  const float floor = std::max(kNoiseFloor * noise_energy_,
                               (fine_ ? kFineContrastFloor : kContrastFloor) * energy_per_level());
  for (int row = first; row < end; ++row) {
    weigh_cells(sums_.data() + index(0, row), columns_, kNoiseReserve * noise_energy_, floor, agreement(row));
  }
}

void CellMap::score(int first, int end) {
  const float noise = noise_energy_ / energy_per_level();
  LeastScores least{};
  for (int direction = 0; direction < kDirections; ++direction) {
    const float slim_share = direction == 0 ? kSlimRowShare : kSlimShare;
    const float share = fine_ ? (noise > kBlindingNoise ? kSolidShare : slim_share)
                              : (noise > kHeavyNoise ? kFaintShare : kTexturedShare);
    least[direction] = static_cast<std::int8_t>(share * kRunLength * kFullAgreement);
  }
  for (int row = first; row < end; ++row) {
    has_runs_[row] = score_runs(agreement(row), offsets_, least, columns_, runs(row)) ? 1 : 0;
  }
}

bool CellMap::run_goes_on(int column, int row) const {
  const std::uint8_t* run = runs_.data() + index(column, row);
  const int direction = direction_of(*run);
  const auto& offsets = offsets_[direction];
  const std::int8_t* cells = agreement_[direction % agreement_.size()].data() + index(column, row);
  const int sign = direction < kDirections / 2 ? 1 : -1;
  int agreeing = 0;
  for (const std::ptrdiff_t offset : offsets) agreeing += sign * cells[offset] >= kLeastAgreement ? 1 : 0;
  return agreeing >= kLeastAgreeingCells && run[offsets.front()] != 0 && run[offsets.back()] != 0;
}

void CellMap::claim(int row, int first, int end) {
  for (std::int8_t* plane : agreement(row)) std::fill(plane + first, plane + end, 0);
}

CellMap::Summary CellMap::summarise(const Region& cells) const {
  const int count = static_cast<int>(cells.width);
  const Point first = cells.centre - cells.axis * (cells.width / 2 - 0.5F);
  const auto cell = [&](int i) {
    const Point place = first + cells.axis * static_cast<float>(i);
    return index(static_cast<int>(place.x), static_cast<int>(place.y));
  };
  int cosine = 0;
  int sine = 0;
  float energy = 0;
  for (int i = 0; i < count; ++i) {
    cosine += agreement_[0][cell(i)];
    sine += agreement_[2][cell(i)];
    energy += sums_[cell(i)].energy();
  }
  const float share = 1 / static_cast<float>(count);
  int blank = 0;
  for (int i = 0; i < count && cells.height <= 2; ++i)
    blank += sums_[cell(i)].energy() < kBlankEnergy * energy * share ? 1 : 0;
  return {std::min(1.0F, static_cast<float>(std::abs(cosine) + std::abs(sine)) * share / kFullAgreement),
          static_cast<float>(blank) * share, energy * share < kFaintEnergy * noise_energy_};
}

Point CellMap::gradient_direction(int column, int row, int direction) const {
  int cosine = 0;
  int sine = 0;
  for (const std::ptrdiff_t offset : offsets_[direction]) {
    cosine += agreement_[0][index(column, row) + offset];
    sine += agreement_[2][index(column, row) + offset];
  }
  // Half of the angle lies midway between it and the x axis.
  const Point twice = unit({static_cast<float>(cosine), static_cast<float>(sine)});
  return twice.x > -0.5F ? unit(twice + Point{1, 0}) : unit({twice.y, 1 - twice.x});
}

}  // namespace scan39::detail
