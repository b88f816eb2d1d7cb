#pragma once

#include <array>
#include <vector>

#include "ribbon/path.hpp"
#include "scan/line_reader.hpp"
#include "support/effort.hpp"
#include "support/workers.hpp"
#include "vote/poll.hpp"

namespace scan39::detail {

/// Takes scanlines along a ribbon until their vote is sure, or there are no more.
class LineScanner {
 public:
  /// The heights of the lines in their order, as Path::sample() takes them. Each three span the bars.
  static constexpr std::array<float, 9> kHeights = {0,     -0.55F, 0.55F, -0.75F, 0.2F,
                                                    0.75F, -0.2F,  0.38F, -0.38F};

  /// Adds to `poll`, and the ends of the lines to `drawn` unless that is null.
  Effort scan(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing, Workers& workers,
              Poll& poll, std::vector<std::array<Point, 2>>* drawn);

 private:
  static constexpr int kBatch = 3;

  void lay_path(const Pyramid& pyramid, const Ribbon& ribbon, int batch);
  [[nodiscard]] bool sees_foreign_bars(const Ribbon& ribbon);

  Path path_;
  std::vector<float> scratch_;
  std::array<LineReader, kBatch> readers_;
};

}  // namespace scan39::detail
