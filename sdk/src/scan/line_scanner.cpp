#include "scan/line_scanner.hpp"

#include <algorithm>

#include "support/tune.hpp"

namespace scan39::detail {
namespace {

/// Columns for each element, and the least distance between them in pixels.
TUNE(kColumnsPerElement, 3.6F);
constexpr float kLeastStep = 0.45F;
/// Halved pixels are used, for their lower noise, while an element still spans this many.
TUNE(kPixelsPerElement, 3.4F);

/// One line can cross a scratch that makes another valid character.
constexpr int kLeastLines = 2;

/// A line of this many columns takes long enough to be worth another thread.
constexpr int kParallelColumns = 2000;

}  // namespace

void LineScanner::scan(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing, Workers& workers,
                       Poll& poll, std::vector<std::array<Point, 2>>* drawn) {
  const float spacing = ribbon.rhythm.spacing;
  path_.lay(pyramid, ribbon, std::max(kLeastStep, spacing / kColumnsPerElement), spacing / kPixelsPerElement);
  for (std::size_t batch = 0; batch < kHeights.size() && !poll.is_sure(); batch += kBatch) {
    // Where six lines found no symbol, three more will not.
    if (batch >= std::size_t{2} * kBatch && poll.ballot.looks() == 0) return;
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
      if (framed[line]) poll.add(path_, readers_[line].look());
      if (drawn == nullptr) continue;
      const auto on = [&](const Station& station) {
        return station.centre + station.down * kHeights[batch + line];
      };
      drawn->push_back({on(ribbon.stations.front()), on(ribbon.stations.back())});
    }
    poll.decide(kLeastLines);
  }
}

}  // namespace scan39::detail
