#include "scan/line_scanner.hpp"

#include <algorithm>

#include "scan/texture.hpp"

namespace scan39::detail {
namespace {

/// Columns for each element, by batch: the finer ones resolve the far end of a tilted or curved label.
constexpr std::array<float, 2> kColumnsPerElement = {3.6F, 6};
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

/// Proposals for one ribbon. Further lines would find the same places again.
constexpr int kMostProposals = 2;
/// An edge that takes a whole Rhythm::spacing is blurred by this share of one. The check adds so many columns
/// of its own.
constexpr float kBlurPerEdgeShare = 0.33F;
constexpr float kBlurOfCheck = 1.1F;

/// A line of this many columns takes long enough to be worth another thread.
constexpr int kParallelColumns = 2000;

}  // namespace

void LineScanner::lay_path(const Pyramid& pyramid, const Ribbon& ribbon, int batch) {
  const float step =
      std::max(kLeastStep * ribbon.rhythm.finest_pixel, ribbon.rhythm.spacing / kColumnsPerElement[batch]);
  path_.lay(pyramid, ribbon, step, step);
}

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

void LineScanner::propose(const LineFind& find, float height, const Ribbon& ribbon, Checker& checker,
                          Verdict& verdict) {
  proposed_ = find.characters;
  for (Placement& character : proposed_) {
    character.centre = checker.column_at(character.centre * path_.step(), height);
    character.width *= path_.step() / checker.path().step();
  }
  Appearance appearance = find.appearance;
  appearance.blur =
      std::hypot(kProfileColumnsPerElement * kBlurPerEdgeShare * ribbon.rhythm.edge_share, kBlurOfCheck);
  checker.check({.characters = proposed_, .appearance = appearance, .light_bars = find.light_bars}, verdict);
}

SharpLine LineScanner::sharp_line(int line, const Ribbon& ribbon) const {
  const LineFind& find = readers_[line].find();
  const Elements& elements = readers_[line].elements();
  Appearance appearance = find.appearance;
  appearance.blur = kBlurPerEdgeShare * ribbon.rhythm.edge_share * ribbon.rhythm.spacing / path_.step();
  const int edges = kEdges * static_cast<int>(find.characters.size());
  return {{.characters = find.characters, .appearance = appearance, .light_bars = find.light_bars},
          elements.starts(*find.first_element, edges),
          elements.slopes(*find.first_element, edges),
          elements.greys(),
          elements.visible()};
}

int LineScanner::read_batch(int batch, const Ribbon& ribbon, Checker& checker, Workers& workers,
                            Verdict& verdict) {
  const auto read = [&](int line, int /*slot*/) {
    found_[line] = readers_[line].read(path_, kHeights[batch * kBatch + line], checker.framing());
  };
  const auto is_whole = [&](int line) { return found_[line] && readers_[line].find().first_element; };
  const auto passes = [&](int upper, int lower) {
    if (is_whole(upper) && is_whole(lower))
      checker.check_sharp(path_, sharp_line(upper, ribbon), sharp_line(lower, ribbon), verdict);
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
  return kBatch;
}

Attempt LineScanner::scan(const Pyramid& pyramid, const Ribbon& ribbon, Checker& checker, Workers& workers,
                          Verdict& verdict, std::vector<std::array<Point, 2>>* drawn) {
  Attempt attempt{.settled = checker.check_whole_pixels(verdict)};
  int proposals = 0;
  const auto goes_on = [&] { return !verdict.is_framed() && proposals < kMostProposals && !attempt.settled; };
  if (drawn != nullptr && !goes_on())  // One row of whole pixels was enough.
    drawn->push_back({ribbon.stations.front().centre, ribbon.stations.back().centre});
  for (int batch = 0; batch * kBatch < std::ssize(kHeights) && goes_on(); ++batch) {
    lay_path(pyramid, ribbon, batch);
    const int lines = read_batch(batch, ribbon, checker, workers, verdict);
    attempt.effort += kEffortPerColumn * static_cast<float>(lines * path_.columns());
    for (int line = lines - 1; line >= 0; --line) {
      const float height = kHeights[batch * kBatch + line];
      const auto on = [&](const Station& station) { return station.centre + station.down * height; };
      if (drawn != nullptr) drawn->push_back({on(ribbon.stations.front()), on(ribbon.stations.back())});
      if (!found_[line] || !goes_on()) continue;
      ++proposals;
      propose(readers_[line].find(), height, ribbon, checker, verdict);
    }
    if (verdict.is_sure()) break;
    attempt.familiar |= proposals > 0;
    if (batch > 0 || proposals > 0) continue;
    int longest_run = 0;
    for (const LineReader& reader : readers_) longest_run = std::max(longest_run, reader.longest_run());
    attempt.familiar = longest_run >= kFamiliarRun;
    attempt.settled = sees_foreign_bars(ribbon, longest_run);
  }
  attempt.plain = attempt.settled && ribbon.coherence >= kGrainlessCoherence;
  attempt.effort += checker.effort();
  return attempt;
}

}  // namespace scan39::detail
