#pragma once

#include <array>
#include <vector>

#include "check/attempt.hpp"
#include "check/checker.hpp"
#include "check/lattice.hpp"
#include "check/pixel_row.hpp"
#include "scan/line_reader.hpp"
#include "support/workers.hpp"

namespace scan39::detail {

/// The cheap way to read a ribbon: from the edges on two or three scanlines, or on one row of whole pixels
/// where a program has drawn it.
class LineScanner {
 public:
  /// The heights of the lines in their order, as Path::sample() takes them.
  static constexpr std::array<float, 3> kHeights = {-0.55F, 0.55F, 0};

  /// Adds the ends of the lines to `drawn` unless that is null.
  Attempt scan(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing, Workers& workers,
               Verdict& verdict, std::vector<std::array<Point, 2>>* drawn);

  /// Those of the last ribbon, if it was not read.
  [[nodiscard]] Scanlines scanlines(const Ribbon& ribbon) const;

 private:
  /// Reads lines until two of them pass as sharp, and returns how many it read.
  int read_lines(const Framing& framing, Workers& workers, Verdict& verdict);
  bool read_whole_pixels(const Luma& frame, const Ribbon& ribbon, const Framing& framing, Verdict& verdict);

  Path path_;
  std::array<LineReader, kHeights.size()> readers_;
  PixelRow pixels_;
  LatticeFitter lattice_;
  Spelling spelling_;
};

}  // namespace scan39::detail
