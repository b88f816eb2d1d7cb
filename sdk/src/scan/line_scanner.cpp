#include "scan/line_scanner.hpp"

#include <algorithm>

#include "support/census.hpp"

namespace scan39::detail {
namespace {

/// Columns for each Rhythm::spacing.
constexpr float kColumnsPerElement = 3.6F;
/// The least distance between columns, in pixels.
constexpr float kLeastStep = 0.45F;

/// Below the first Survey::code39 bars are not matched. Raising it saves time, and loses small and blurred
/// labels. From the second they are matched however short and uneven they are.
constexpr float kLeastCode39Odds = -2;
constexpr float kFamiliarOdds = 4;

/// Bars of this Survey::barcode, or this Ribbon::coherence, have no grain that could make them look foreign.
constexpr float kForeignOdds = 2;
constexpr float kGrainlessCoherence = 0.98F;

constexpr Effort kEffortPerColumn = 0.006F;

/// The Rhythm::spacing, in pixels, beyond which snapped edges are no more than an uneven print.
constexpr float kMostSnappedSpacing = 5;

/// A line of this many columns takes long enough to be worth another thread.
constexpr int kParallelColumns = 2000;

}  // namespace

Scanlines LineScanner::scanlines(const Ribbon& ribbon) const {
  Scanlines scanlines{ribbon, path_, {}};
  std::ranges::transform(readers_, scanlines.lines.begin(), [](const LineReader& reader) {
    return Scanlines::Line{reader.elements().greys(), reader.elements().count(), reader.longest_run()};
  });
  return scanlines;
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
  const Visit visit(Stage::lines);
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
    attempt.exhausted = attempt.plain = attempt.familiar = true;
    if (verdict.is_sure()) return attempt;
    for (std::size_t line = 0; line < readers_.size(); ++line)
      readers_[line].read(path_, kHeights[line], framing.max_gap);
    attempt.survey = survey_of(scanlines(ribbon));
    return attempt;
  }
  for (int line = read_lines(framing, workers, verdict); line-- > 0;) draw(kHeights[line]);
  if (verdict.is_sure()) return attempt;
  visit.pass(1);
  const Visit surveying(Stage::survey);
  attempt.survey = survey_of(scanlines(ribbon));
  for (const LineReader& reader : readers_) {
    if (const std::optional<SharpLine>& symbol = reader.symbol()) {
      attempt.clue = {path_.station_at(symbol->edges[0]).centre,
                      path_.station_at(symbol->edges[kElements]).centre, symbol->light_bars};
    }
  }
  attempt.familiar = attempt.clue || attempt.survey.code39 > kFamiliarOdds;
  attempt.exhausted = !attempt.clue && attempt.survey.code39 < kLeastCode39Odds;
  surveying.pass(attempt.exhausted ? 0 : 1);
  attempt.plain =
      attempt.exhausted && (attempt.survey.barcode > kForeignOdds || ribbon.coherence >= kGrainlessCoherence);
  return attempt;
}

}  // namespace scan39::detail
