#include "locate/cell_map.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "image/row_kernels.hpp"
#include "locate/walk.hpp"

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

/// The columns and rows from the middle of a run, or a line, to each of its cells.
template <int kAngles, int kCells>
auto lay_out(int first, bool steps_whole_cells) {
  std::array<std::array<std::array<int, 2>, kCells>, kAngles> steps{};
  for (int index = 0; index < kAngles; ++index) {
    const float angle = std::numbers::pi_v<float> * static_cast<float>(index) / kAngles;
    const Point way{std::cos(angle), std::sin(angle)};
    const float longer = steps_whole_cells ? std::max(std::abs(way.x), std::abs(way.y)) : 1;
    for (int cell = 0; cell < kCells; ++cell) {
      const Point place = way * (static_cast<float>(first + cell) / longer);
      steps[index][cell] = {static_cast<int>(std::lround(place.x)), static_cast<int>(std::lround(place.y))};
    }
  }
  return steps;
}

}  // namespace

float CellMap::energy_per_level() const { return kEnergyPerLevel * kCellSize * (fine_ ? 2 : 4); }

void CellMap::lay_lines() {
  static const auto kRuns = lay_out<kDirections, kRunLength>(-(kRunLength / 2), true);
  static const auto kLines = lay_out<kBearings, kLineReach + 1>(0, false);
  const auto offset_of = [&](const std::array<int, 2>& step) { return cell(step[0], step[1]); };
  for (int i = 0; i < kDirections; ++i) std::ranges::transform(kRuns[i], offsets_[i].begin(), offset_of);
  for (int i = 0; i < kBearings; ++i) std::ranges::transform(kLines[i], lines_[i].begin(), offset_of);
}

void CellMap::reset(const Luma& level, bool fine) {
  level_ = level;
  fine_ = fine;
  const int columns = level.height < 2 ? 0 : (level.width - 1) / kCellSize;
  const int rows = (level.height + kCellSize - 1) / kCellSize;
  if (columns == columns_ && rows == rows_) return;
  columns_ = rows_ = 0;  // Until the memory is there.
  // Rows of sums, and blocks, begin on cache lines.
  stride_ = (columns + kGap + 7) / 8 * 8;
  padding_ = ((kLineReach + 2 * kGap) * (stride_ + 1) / kCellBlock + 1) * kCellBlock;
  const auto size =
      static_cast<std::size_t>(stride_) * rows + kCellBlock + 2 * static_cast<std::size_t>(padding_);
  sums_.assign(size, {});
  for (AlignedVector<std::int8_t>& plane : agreement_) plane.assign(size, 0);
  slants_.assign(size, 0);
  runs_.assign(size, 0);
  columns_ = columns;
  rows_ = rows;
  lay_lines();
}

void CellMap::sum(int first, int end, std::uint8_t* halved, std::vector<std::uint8_t>& scratch) {
  const std::ptrdiff_t width = level_.width;
  const bool is_in_place = level_.packed() && level_.height >= kCellSize;
  if (!is_in_place) room_for(scratch, level_.width * kCellSize);
  for (int row = first; row < end && columns_ > 0; ++row) {
    // The last row of cells moves up to fit.
    const int top = std::max(0, std::min(row * kCellSize, (level_.height & ~1) - kCellSize));
    for (int line = 0; line < kCellSize && !is_in_place; ++line)
      convert_row(level_, std::min(top + line, level_.height - 1), scratch.data() + line * width);
    const CellRow pixels{.first = is_in_place ? level_.address(0, top) : scratch.data(),
                         .stride = is_in_place ? level_.row_stride : width,
                         .width = level_.width,
                         .sparse = fine_,
                         .halved = halved != nullptr ? halved + top / 2 * (width / 2) : nullptr};
    sum_cells(pixels, &sums_[padding_ + cell(0, row)]);
  }
}

float CellMap::measure_noise(float most) {
  if (columns_ == 0) return 0;
  // Steps of the golden ratio spread the samples evenly, and fall in with no grid in the picture.
  std::array<std::int16_t, kNoiseSamples> energies;
  for (std::uint32_t i = 0; i < kNoiseSamples; ++i) {
    const auto column = static_cast<int>(std::uint64_t{i * 0x9E3779B9U} * columns_ >> 32U);
    energies[i] = static_cast<std::int16_t>(
        sums_[padding_ + cell(column, static_cast<int>(i * rows_ / kNoiseSamples))].energy());
  }
  // Bit by bit, which takes vectors and no branch, unlike a selection.
  std::int16_t calm = 0;
  for (int bit = 1 << 12; bit > 0; bit /= 2) {
    const auto tried = static_cast<std::int16_t>(calm + bit);
    std::int16_t below = 0;
    for (const std::int16_t energy : energies)
      below = static_cast<std::int16_t>(below + (energy < tried ? 1 : 0));
    calm = below <= static_cast<int>(kCalmShare * kNoiseSamples) ? tried : calm;
  }
  noise_energy_ = std::min(static_cast<float>(calm), most * energy_per_level());
  return noise_energy_ / energy_per_level();
}

Agreement CellMap::agreement(int cell) {
  Agreement planes{};
  for (std::size_t i = 0; i < planes.size(); ++i) planes[i] = &agreement_[i][padding_ + cell];
  return planes;
}

void CellMap::weigh(int first, int end) {
  const float floor = std::max(kNoiseFloor * noise_energy_,
                               (fine_ ? kFineContrastFloor : kContrastFloor) * energy_per_level());
  weigh_cells(&sums_[padding_ + first * kCellBlock], (end - first) * kCellBlock,
              kNoiseReserve * noise_energy_, floor, agreement(first * kCellBlock),
              &slants_[padding_ + first * kCellBlock]);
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
  const int cell = first * kCellBlock;
  score_runs(agreement(cell), offsets_, least, (end - first) * kCellBlock, runs() + cell);
}

std::span<std::int32_t> CellMap::peaks() {
  // Runs beside the map have been scored too.
  for (int row = 0; row < rows_; ++row) std::fill(runs() + cell(columns_, row), runs() + cell(0, row + 1), 0);
  std::fill_n(runs() + cell(0, rows_), kCellBlock, 0);
  const int cells = blocks() * kCellBlock;
  std::int32_t* found = room_for(peaks_, cells / 2);
  return {found, found + find_peaks(runs(), cells, stride_, found)};
}

bool CellMap::run_goes_on(int cell) const {
  if (least_end(cell) == 0) return false;
  const int direction = direction_of(runs()[cell]);
  const auto& offsets = offsets_[direction];
  const std::int8_t* cells = &agreement_[direction % agreement_.size()][padding_ + cell];
  const int sign = direction < kDirections / 2 ? 1 : -1;
  int agreeing = 0;
  for (const std::ptrdiff_t offset : offsets) agreeing += sign * cells[offset] >= kLeastAgreement ? 1 : 0;
  return agreeing >= kLeastAgreeingCells;
}

void CellMap::claim(int first, int end) { std::fill_n(&slants_[padding_ + first], end - first, 0); }

template <class Visit>
void CellMap::along_middle(const Region& cells, const Visit& visit) const {
  Walker walker(*this, cells.centre - cells.axis * (cells.width / 2 + 0.5F), cells.axis);
  for (int left = static_cast<int>(cells.width); left > 0; --left) visit(padding_ + walker.step());
}

CellMap::Summary CellMap::summarise(const Region& cells) const {
  int cosine = 0;
  int sine = 0;
  int energy = 0;
  along_middle(cells, [&](int index) {
    cosine += cosine_of(slants_[index]);
    sine += sine_of(slants_[index]);
    energy += sums_[index].energy();
  });
  const float share = 1 / cells.width;
  const float mean_energy = static_cast<float>(energy) * share;
  return {std::min(1.0F, static_cast<float>(std::abs(cosine) + std::abs(sine)) * (share / kFullAgreement)),
          mean_energy, mean_energy < kFaintEnergy * noise_energy_};
}

float CellMap::blank_share(const Region& cells, float energy) const {
  const auto most = static_cast<int>(kBlankEnergy * energy);
  int blank = 0;
  along_middle(cells, [&](int index) { blank += sums_[index].energy() <= most ? 1 : 0; });
  return static_cast<float>(blank) / cells.width;
}

Point CellMap::gradient_direction(int cell) const {
  int slant = 0;
  for (const std::ptrdiff_t offset : offsets_[direction_of(runs()[cell])]) slant += slants()[cell + offset];
  // Half of the angle lies midway between it and the x axis.
  const Point twice{static_cast<float>(cosine_of(slant)), static_cast<float>(sine_of(slant))};
  const float size = length(twice);
  const bool is_level = twice.x > -size / 2;
  return unit({is_level ? twice.x + size : twice.y, is_level ? twice.y : size - twice.x});
}

}  // namespace scan39::detail
