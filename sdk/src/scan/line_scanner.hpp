#pragma once

#include <array>
#include <vector>

#include "check/checker.hpp"
#include "ribbon/path.hpp"
#include "scan/line_reader.hpp"
#include "support/effort.hpp"
#include "support/workers.hpp"

namespace scan39::detail {

/// Takes scanlines along a ribbon and proposes what they find, until the check accepts it or there are no
/// more.
class LineScanner {
 public:
  /// The heights of the lines in their order, as Path::sample() takes them. Each three span the bars, outer
  /// ones first.
  static constexpr std::array<float, 6> kHeights = {-0.55F, 0.55F, 0, -0.75F, 0.75F, 0.2F};

  /// `checker` is turned to the ribbon. Adds the ends of the lines to `drawn` unless that is null.
  Attempt scan(const Pyramid& pyramid, const Ribbon& ribbon, Checker& checker, Workers& workers,
               Verdict& verdict, std::vector<std::array<Point, 2>>* drawn);

 private:
  static constexpr int kBatch = 3;

  void lay_path(const Pyramid& pyramid, const Ribbon& ribbon, int batch);
  [[nodiscard]] bool sees_foreign_bars(const Ribbon& ribbon, int longest_run);

  /// Reads the lines of a batch until two of them pass as sharp, and returns how many it read.
  int read_batch(int batch, const Ribbon& ribbon, Checker& checker, Workers& workers, Verdict& verdict);
  [[nodiscard]] SharpLine sharp_line(int line, const Ribbon& ribbon) const;
  void propose(const LineFind& find, float height, const Ribbon& ribbon, Checker& checker, Verdict& verdict);

  Path path_;
  std::vector<Placement> proposed_;
  std::vector<float> scratch_;
  std::array<LineReader, kBatch> readers_;
  std::array<bool, kBatch> found_{};
};

}  // namespace scan39::detail
