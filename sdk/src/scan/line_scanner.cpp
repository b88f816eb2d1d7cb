#include "scan/line_scanner.hpp"

#include <algorithm>

#include "scan/texture.hpp"

namespace scan39::detail {
namespace {

/// Columns for each element, by batch: the finer ones resolve the far end of a tilted or curved label.
constexpr std::array<float, 3> kColumnsPerElement = {3.6F, 6, 4.6F};
/// The least distance between columns, in pixels.
constexpr float kLeastStep = 0.45F;

/// Bars are never plainly foreign when their edges take this share of an element, or the elements are less
/// than so many pixels apart: narrow ones may have merged.
constexpr float kSoftEdges = 0.7F;
constexpr float kLeastClearSpacing = 2.7F;
/// A doubtful ribbon must show two characters in a row, or three once it has more stations than this.
constexpr int kShortRibbon = 5;

constexpr Effort kEffortPerColumn = 0.006F;

/// Each character needs two lines: a scratch, or noise inside a blot, can make a valid one on one line.
constexpr float kSupportOfALine = 0.5F;

/// A line of this many columns takes long enough to be worth another thread.
constexpr int kParallelColumns = 2000;

}  // namespace

void LineScanner::lay_path(const Pyramid& pyramid, const Ribbon& ribbon, int batch) {
  const float step = std::max(kLeastStep, ribbon.rhythm.spacing / kColumnsPerElement[batch]);
  path_.lay(pyramid, ribbon, step, step);
}

bool LineScanner::sees_foreign_bars(const Ribbon& ribbon) {
  const float first = path_.margin();
  const float last = static_cast<float>(path_.columns()) - first;
  int longest_run = 0;
  for (const LineReader& reader : readers_) longest_run = std::max(longest_run, reader.longest_run());
  if (ribbon.doubtful && longest_run < (ribbon.bar_stations() > kShortRibbon ? 3 : 2)) return true;

  return ribbon.rhythm.spacing >= kLeastClearSpacing && ribbon.rhythm.edge_share < kSoftEdges &&
         std::ranges::count_if(readers_, [&](const LineReader& reader) {
           return is_plainly_foreign(reader.elements(), first, last, longest_run, scratch_);
         }) >= 2;
}

Effort LineScanner::scan(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing,
                         Workers& workers, Poll& poll, std::vector<std::array<Point, 2>>* drawn) {
  Effort effort = 0;
  for (std::size_t batch = 0; batch < kHeights.size() && !poll.is_sure() && !poll.settled; batch += kBatch) {
    // Where six lines found no symbol, three more will not.
    if (batch >= std::size_t{2} * kBatch && poll.ballot.looks() == 0) break;
    lay_path(pyramid, ribbon, static_cast<int>(batch / kBatch));
    std::array<bool, kBatch> framed{};
    const auto read = [&](int line, int /*slot*/) {
      framed[line] = readers_[line].read(path_, kHeights[batch + line], framing);
    };
    if (path_.columns() >= kParallelColumns) {
      workers.for_each(kBatch, read);
    } else {
      for (int line = 0; line < kBatch; ++line) read(line, 0);
    }
    for (int line = 0; line < kBatch; ++line) {
      if (framed[line]) poll.add(path_, readers_[line].look(), kSupportOfALine);
      if (drawn == nullptr) continue;
      const auto on = [&](const Station& station) {
        return station.centre + station.down * kHeights[batch + line];
      };
      drawn->push_back({on(ribbon.stations.front()), on(ribbon.stations.back())});
    }
    poll.decide();
    effort += kEffortPerColumn * static_cast<float>(kBatch * path_.columns());
    if (batch > 0) continue;
    const bool all_framed = poll.ballot.looks() == kBatch;
    // Where every line crosses a blank, there is nothing for the matcher to see either.
    poll.settled = poll.ballot.looks() == 0
                       ? sees_foreign_bars(ribbon)
                       : all_framed && std::ranges::all_of(readers_, &LineReader::has_blank);
    // What spoils one character on three lines may cross all the bars. Further lines could only take its
    // edges for those of bars, so it is left to the matcher, which also compares grey levels.
    if (all_framed && poll.ballot.has_unseen_position()) break;
  }
  return effort;
}

}  // namespace scan39::detail
