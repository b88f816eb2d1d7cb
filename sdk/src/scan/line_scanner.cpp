#include "scan/line_scanner.hpp"

#include <algorithm>

#include "scan/texture.hpp"

namespace scan39::detail {
namespace {

/// Columns for each Rhythm::spacing.
constexpr float kColumnsPerElement = 3.6F;
/// The least distance between columns, in pixels.
constexpr float kLeastStep = 0.45F;

/// Bars are never plainly foreign when their edges take this share of an element, or the elements are less
/// than so many pixels apart: narrow ones may have merged.
constexpr float kSoftEdges = 0.7F;
constexpr float kLeastClearSpacing = 2.7F;
/// A doubtful ribbon must show two characters in a row, or three once it has more stations than this.
constexpr int kShortRibbon = 5;

/// Clean characters in a row that other bars seldom show by chance.
constexpr int kFamiliarRun = 2;

/// Bars of this Ribbon::coherence have no grain that could make them look foreign.
constexpr float kGrainlessCoherence = 0.98F;

constexpr Effort kEffortPerColumn = 0.006F;

/// The Rhythm::spacing, in pixels, beyond which snapped edges are no more than an uneven print.
constexpr float kMostSnappedSpacing = 5;

/// A line of this many columns takes long enough to be worth another thread.
constexpr int kParallelColumns = 2000;

}  // namespace

bool LineScanner::sees_foreign_bars(const Ribbon& ribbon, int longest_run) {
  const float first = path_.margin();
  const float last = static_cast<float>(path_.columns()) - first;
  if (ribbon.doubtful && longest_run < (ribbon.bar_stations() > kShortRibbon ? 3 : 2)) return true;

  return ribbon.rhythm.spacing >= kLeastClearSpacing * ribbon.rhythm.finest_pixel &&
         ribbon.rhythm.edge_share < kSoftEdges &&
         std::ranges::count_if(readers_, [&](const LineReader& reader) {
           return is_plainly_foreign(reader.elements(), first, last, longest_run, scratch_);
         }) >= 2;
}

int LineScanner::read_lines(const Framing& framing, Workers& workers, Verdict& verdict) {
  const auto read = [&](int line, int /*slot*/) {
    readers_[line].read(path_, kHeights[line], framing.max_gap);
  };
  const auto passes = [&](int upper, int lower) {
    if (readers_[upper].symbol() && readers_[lower].symbol() &&
        spell_sharp(path_, *readers_[upper].symbol(), *readers_[lower].symbol(), spelling_))
      check(spelling_, framing, verdict);
    return verdict.is_sure();
  };
  if (path_.columns() >= kParallelColumns) {
    workers.for_each(2, read);
  } else {
    for (const int line : {0, 1}) read(line, 0);
  }
  if (passes(0, 1)) return 2;
  read(2, 0);
  if (!passes(0, 2)) passes(2, 1);
  return 3;
}

/// Returns whether that is all there is to be known: with so few pixels for an element, grey levels would
/// mislead.
bool LineScanner::read_whole_pixels(const Luma& frame, const Ribbon& ribbon, const Framing& framing,
                                    Verdict& verdict) {
  if (ribbon.rhythm.spacing > kMostSnappedSpacing || !pixels_.cut(frame, ribbon)) return false;
  if (!pixels_.edges().empty() && lattice_.fit(pixels_.edges())) {
    lattice_.spell(pixels_, path_, spelling_);
    check(spelling_, framing, verdict);
  }
  return pixels_.spacing() < kAcceptance.least_snapped_spacing;
}

Attempt LineScanner::scan(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing,
                          Workers& workers, Verdict& verdict, std::vector<std::array<Point, 2>>* drawn) {
  const float step =
      std::max(kLeastStep * ribbon.rhythm.finest_pixel, ribbon.rhythm.spacing / kColumnsPerElement);
  path_.lay(pyramid, ribbon, step, step);
  const auto draw = [&](float height) {
    const auto on = [&](const Station& station) { return station.centre + station.down * height; };
    if (drawn != nullptr) drawn->push_back({on(ribbon.stations.front()), on(ribbon.stations.back())});
  };
  Attempt attempt{.effort = kEffortPerColumn * static_cast<float>(kHeights.size() * path_.columns())};
  if (read_whole_pixels(pyramid.frame(), ribbon, framing, verdict) || verdict.is_sure()) {
    draw(0);
    attempt.settled = attempt.plain = attempt.familiar = true;
    return attempt;
  }
  for (int line = read_lines(framing, workers, verdict); line-- > 0;) draw(kHeights[line]);
  if (verdict.is_sure()) return attempt;
  int longest_run = 0;
  for (const LineReader& reader : readers_) {
    longest_run = std::max(longest_run, reader.longest_run());
    if (const std::optional<SharpLine>& symbol = reader.symbol()) {
      attempt.clue = {path_.station_at(symbol->edges[0]).centre,
                      path_.station_at(symbol->edges[kElements]).centre, symbol->light_bars};
    }
  }
  // A caption can garble every line but for the ends.
  attempt.familiar = attempt.clue || std::ranges::any_of(readers_, &LineReader::has_clean_end);
  attempt.settled = !attempt.familiar && sees_foreign_bars(ribbon, longest_run);
  attempt.familiar |= longest_run >= kFamiliarRun;
  attempt.plain = attempt.settled && ribbon.coherence >= kGrainlessCoherence;
  return attempt;
}

}  // namespace scan39::detail
