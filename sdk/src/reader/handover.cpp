#include "reader/handover.hpp"

#include <algorithm>
#include <cmath>

#include "support/outline.hpp"
#include "symbology/interpret.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

/// The paper that a crop has at each end, as a share of the bars' width: the quiet zone of a short symbol,
/// and the outermost bars where the outline misses them.
constexpr float kMarginShare = 0.25F;
/// Bars are cut off where the frame ends within so many pixels of them.
constexpr float kEdgePixels = 2;
/// A crop has two samples to a pixel along the bars' width, or turning it would blur the narrowest bars away.
constexpr float kSamplesPerPixel = 2;
constexpr float kMostColumns = 4096;
constexpr float kMostRows = 512;

/// Unread bars may be half a turn out, and a track should see them one way round in every frame. This is at
/// an angle to which few labels are square.
constexpr Point kUsualDirection{1, 0.4F};

bool is_cut_off(const Outline& bars, const Pixels& pixels) {
  const Point beyond = bars.axis * (bars.width / 2 + kEdgePixels);
  return !pixels.contains(bars.centre - beyond) || !pixels.contains(bars.centre + beyond);
}

}  // namespace

OtherSymbol with_valid_identifier(OtherSymbol symbol) {
  std::string& identifier = symbol.symbology_id;
  if (identifier.empty()) identifier = "]X0";
  if (identifier.size() != kIdentifierLength || !is_other_raw(identifier)) {
    refuse_argument("`other_reader` gave the symbology identifier " + in_quotes(identifier) +
                    ", which must be ] and two characters, or empty");
  }
  return symbol;
}

FrameView Handover::crop(const Corners& corners, const Pixels& pixels) {
  const Outline bars(corners);
  // Along the bars, which lean on a label that is seen from a corner.
  const Point down = unit(corners[3] - corners[0] + corners[2] - corners[1]);
  const float width = (1 + 2 * kMarginShare) * bars.width;
  const float step = std::max(1 / kSamplesPerPixel, width / kMostColumns);
  const float row_step = std::max({1.0F, step, bars.height / kMostRows});
  const int columns = static_cast<int>(std::ceil(width / step / kMaxLanes)) * kMaxLanes;
  const int rows = static_cast<int>(std::ceil(bars.height / row_step));
  Grid grid{{}, bars.axis * step, down * row_step, columns, rows};
  grid.origin = bars.centre - grid.column_step * (static_cast<float>(columns - 1) / 2) -
                grid.row_step * (static_cast<float>(rows - 1) / 2);
  samples_.resize(static_cast<std::size_t>(columns) * rows);
  pixels.sample(grid, step, samples_.data());
  grey_.resize(samples_.size());
  std::ranges::transform(samples_, grey_.begin(), [](float level) {
    return static_cast<std::uint8_t>(std::clamp(level + 0.5F, 0.0F, 255.0F));
  });
  return {grey_.data(), columns, rows};
}

void Handover::offer(std::span<Sighting> sightings, const Pixels& pixels, const ReaderOptions& options,
                     bool still) {
  if (!options.other_reader) return;
  for (Sighting& sighting : sightings) {
    const bool may_be_other =
        sighting.likeness == Likeness::other_symbology || sighting.likeness == Likeness::barcode;
    if (!may_be_other || sighting.is_whole() || sighting.inspection.finding == Inspection::Finding::supports)
      continue;
    Corners corners = sighting.corners;
    if (dot(Outline(corners).axis, kUsualDirection) < 0)
      std::rotate(corners.begin(), corners.begin() + 2, corners.end());
    const Outline bars(corners);
    if (!still && is_cut_off(bars, pixels)) continue;
    const std::optional<OtherSymbol> found = options.other_reader(crop(corners, pixels));
    // What this reader refuses of Code 39 must not come back by another door.
    if (!found || found->text.empty() || found->symbology_id.starts_with("]A")) continue;
    const std::string raw = other_raw(with_valid_identifier(*found));
    const auto has_it = [&](const Sighting& other) {
      return other.raw == raw && touch(Outline(other.corners), bars);
    };
    if (std::ranges::any_of(sightings, has_it)) {
      sighting.likeness = Likeness::texture;  // A second outline of the same bars.
    } else {
      sighting = {.corners = corners, .raw = raw, .confidence = 1, .likeness = Likeness::other_symbology};
    }
  }
}

}  // namespace scan39::detail
