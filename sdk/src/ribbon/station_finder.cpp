#include "ribbon/station_finder.hpp"

#include <algorithm>
#include <cmath>

#include "ribbon/lane.hpp"
#include "support/product_kernels.hpp"

namespace scan39::detail {
namespace {

/// Columns for each element, and the least distance between them in pixels of the level.
constexpr float kColumnsPerElement = 2.2F;
constexpr float kLeastStep = 0.7F;
/// The least in frame pixels. Slopes over two such steps are blind to the moire of elements a pixel wide.
constexpr float kLeastFrameStep = 1;
/// Radians from column to column of the bars' main frequency at that spacing.
constexpr float kBarFrequency = 1.3F;

/// A patch reaches this far beyond the expected ends: a share of the half height, and some columns' worth.
constexpr float kReach = 1.4F;
constexpr float kReachSteps = 2.5F;
/// The share of the expected height that is trusted to be inside the bars.
constexpr float kCoreShare = 0.65F;
constexpr int kLeastRows = 8;

/// A slant that moves the outer rows of the core by more than this, in columns, is sampled again.
constexpr float kSlantWorthResampling = 0.35F;
/// The most that one measurement turns the bars, as a tangent.
constexpr float kMostTurn = 0.3F;

/// The energy of a slope for each squared grey level of noise between neighbours, after interpolation
/// and with a reserve.
constexpr float kNoiseEnergy = 1.3F;

/// Elements of about a pixel beat with the pixels, which takes this much from their coherence.
constexpr float kMoireSpacing = 3.4F;
constexpr float kMoire = 0.05F;

/// Rows with less than this share of their energy in common say nothing about a slant.
constexpr float kLeastLikeness = 0.15F;
/// Bars are faint when noise has this share of their energy.
constexpr float kFaintShare = 0.25F;
/// Empty rows that end the bars where the core shares more than kCleanShare of its energy, and elsewhere.
constexpr float kCleanShare = 0.8F;
constexpr float kCleanPatience = 0.6F;
constexpr float kNoisyPatience = 1.8F;

/// A seam has less than this share of the bars' strength, and the rows beyond it this much more. It is sought
/// only in bars of this coherence.
constexpr float kSeamPresence = 0.75F;
constexpr float kSeamDepth = 0.2F;
constexpr float kSeamCoherence = 0.9F;

/// The tangent of the most that a lane turns from the direction of its patch.
constexpr float kSteepestShear = 1.2F;

float step_for(const Rhythm& rhythm) {
  return std::max(kLeastFrameStep * rhythm.finest_pixel, rhythm.spacing / kColumnsPerElement);
}
int level_for(const Pyramid& pyramid, const Rhythm& rhythm) {
  return pyramid.level_for(step_for(rhythm) / kLeastStep);
}

struct End {
  float row;
  bool seen;
  bool at_seam = false;
};

/// Whether `row` is a thin, pale line between two stretches of bars. Blur leaves it up to half of their
/// strength.
bool is_seam(const float* presence, int rows, int row, int direction) {
  const auto at = [&](int offset) { return presence[std::clamp(row + direction * offset, 0, rows - 1)]; };
  return at(0) < kSeamPresence && at(0) <= at(1) &&
         std::max(at(1), at(2)) > std::max(kSeamPresence, at(0) + kSeamDepth);
}

/// Walks from the middle row by `direction` to where the rows stop showing the bars. `presence` is 1 for
/// a row with all of them and 0 for one without. Past the core, `patience` empty rows end the walk.
End find_end(const float* presence, int rows, int core_rows, int direction, float patience, bool sees_seams) {
  const int first = direction > 0 ? rows / 2 : rows / 2 - 1;
  float sum = 0;
  float best = 0;
  int inside = 0;
  for (int walked = 0; walked < rows / 2; ++walked) {
    if (const int row = first + direction * walked;
        sees_seams && walked > 0 && is_seam(presence, rows, row, direction))
      return {static_cast<float>(row) - static_cast<float>(direction) / 2, true, true};
    sum += std::clamp(presence[first + direction * walked], 0.0F, 1.0F) - 0.5F;
    if (sum > best) {
      best = sum;
      inside = walked + 1;
    }
    if (2 * walked >= core_rows && sum < best - patience / 2) break;
  }
  const int last = first + direction * (inside - 1);
  if (inside == rows / 2) return {static_cast<float>(last), false};
  const float fall = presence[last] - presence[last + direction];
  const float beyond = fall > 0 ? std::clamp((presence[last] - 0.5F) / fall, 0.0F, 1.0F) : 0.5F;
  return {static_cast<float>(last) + static_cast<float>(direction) * beyond, true};
}

}  // namespace

StationFinder::StationFinder(const Pyramid& pyramid, const Rhythm& rhythm)
    : luma_(pyramid.level(level_for(pyramid, rhythm))),
      step_(step_for(rhythm)),
      scale_(Pyramid::scale_of(level_for(pyramid, rhythm))) {
  moire_ = rhythm.spacing < kMoireSpacing * rhythm.finest_pixel ? kMoire : 0;
  const float noise = pyramid.noise(level_for(pyramid, rhythm));
  noise_energy_ = kNoiseEnergy * noise * noise * kPatchColumns;
}

StationFinder::Layout StationFinder::lay_out(float half_height, int most_rows) const {
  const float span = 2 * (kReach * half_height + kReachSteps * step_);
  const float closest = std::max(step_, 1 / scale_);
  const int rows = std::clamp(static_cast<int>(span / closest / 2) * 2, kLeastRows, most_rows);
  const float row_step = span / static_cast<float>(rows - 1);
  const int core_rows = 2 * std::max(1, static_cast<int>(std::lrint(kCoreShare * half_height / row_step)));
  return {rows, (rows - core_rows) / 2, core_rows, row_step};
}

RowLikeness StationFinder::sample(Point centre, Point down, Point axis, const Layout& layout) {
  // However the axis is sheared, the columns are a step apart across the bars.
  Grid& grid = grid_ = {.column_step = axis * (step_ * scale_ / std::max(0.5F, cross(axis, down))),
                        .row_step = down * (layout.row_step * scale_),
                        .columns = kPatchColumns,
                        .rows = layout.rows};
  grid.origin = centre * scale_ - grid.column_step * ((kPatchColumns - 1) / 2.0F) -
                grid.row_step * (static_cast<float>(layout.rows - 1) / 2);
  sample_grid(luma_, grid, patch_.row(0));
  // The kernels read one float beyond each end.
  patch_.row(0)[-1] = patch_.row(layout.rows)[0] = slopes_.row(0)[-1] = slopes_.row(layout.rows)[0] = 0;
  slope_rows(patch_.row(0), layout.rows, slopes_.row(0));
  return compare_rows(slopes_.row(layout.core_first), layout.core_rows);
}

void StationFinder::rate(const Layout& layout, const RowLikeness& likeness, Finding& finding) {
  const auto rows = static_cast<float>(layout.core_rows);
  add_rows(Rows{slopes_.row(layout.core_first), layout.core_rows}, kPatchColumns, 1 / rows, shared_.data());
  float magnitude = 0;
  float energy = 1e-3F;
  for (const float slope : shared_) {
    magnitude += std::abs(slope);
    energy += slope * slope;
  }
  // The mean of the rows still holds a part of what they do not share.
  const float unshared = std::max(0.0F, likeness.energy / rows - energy) * rows / (rows - 1);
  const float shared = std::max(0.0F, energy - unshared / rows);
  const float unexplained = std::max(unshared - noise_energy_, 2 * unshared / rows);
  finding.coherence = std::min(1.0F, shared / (shared + unexplained + 1e-3F) + moire_);
  finding.likeness = likeness.in_line / (likeness.energy + 1e-3F) * rows / (rows - 1);
  finding.faint = noise_energy_ > kFaintShare * shared;
  finding.strength = std::sqrt(shared / kPatchColumns);
  finding.spread = magnitude * magnitude / (energy * kPatchColumns);
  for (float& slope : shared_) slope /= energy;
}

Finding StationFinder::find(const Station& expected, Point axis, int most_rows) {
  const Layout layout = lay_out(length(expected.down), most_rows);
  Point down = unit(expected.down);
  RowLikeness likeness = sample(expected.centre, down, axis, layout);
  for (int pass = 0; pass < 2; ++pass) {
    const float shift =
        angle_of({likeness.in_line, likeness.sideways / (2 * std::sin(kBarFrequency))}) / kBarFrequency;
    const float turn = std::clamp(shift * step_ / layout.row_step, -kMostTurn, kMostTurn);

    if (length({likeness.in_line, likeness.sideways / 2}) < kLeastLikeness * likeness.energy) break;
    down = unit(down - quarter_turn(down) * turn);
    if (pass == 1 || std::abs(shift) * static_cast<float>(layout.core_rows) / 2 < kSlantWorthResampling)
      break;
    likeness = sample(expected.centre, down, axis, layout);
  }

  Finding finding;
  rate(layout, likeness, finding);
  std::array<float, kMostPatchRows> presence;
  multiply_rows(Rows{shared_.data(), 1}, Rows{slopes_.row(0), layout.rows}, kPatchColumns, presence.data());
  const bool clean =
      finding.strength * finding.strength * kPatchColumns * static_cast<float>(layout.core_rows) >
      kCleanShare * likeness.energy;
  const float patience = clean ? kCleanPatience : kNoisyPatience;
  // Rows of dots have seams everywhere.
  const auto weak_rows = std::count_if(presence.begin() + layout.core_first,
                                       presence.begin() + layout.core_first + layout.core_rows,
                                       [](float share) { return share < kSeamPresence; });
  const bool sees_seams = clean && weak_rows <= 1 && finding.coherence >= kSeamCoherence;
  const End top = find_end(presence.data(), layout.rows, layout.core_rows, -1, patience, sees_seams);
  const End bottom = find_end(presence.data(), layout.rows, layout.core_rows, 1, patience, sees_seams);
  const float middle = (top.row + bottom.row - static_cast<float>(layout.rows - 1)) / 2;
  finding.station = {expected.centre + down * (middle * layout.row_step),
                     down * (std::max(0.5F, bottom.row - top.row) / 2 * layout.row_step)};
  finding.at_seam = top.at_seam || bottom.at_seam;
  finding.top_seen = top.seen;
  finding.bottom_seen = bottom.seen;
  return finding;
}

std::optional<std::pair<Station, Point>> StationFinder::lane() const {
  const std::optional<Lane> lane = find_lane(
      patch_.first(), grid_.rows, kSteepestShear * length(grid_.column_step) / length(grid_.row_step));
  if (!lane) return std::nullopt;
  const Point centre = grid_.origin + grid_.column_step * ((kPatchColumns - 1) / 2.0F) +
                       grid_.row_step * ((lane->top + lane->bottom) / 2);
  return std::pair(Station{centre * (1 / scale_), grid_.row_step * ((lane->bottom - lane->top) / 2 / scale_)},
                   unit(grid_.column_step + grid_.row_step * lane->slope));
}

}  // namespace scan39::detail
