// Finds the symbols to grade.

#include <algorithm>

#include "scan39/grade.hpp"
#include "scan39/reader.hpp"
#include "support/vector2.hpp"

namespace scan39 {
namespace {

/// A misprint past the reader's limits must still be found, or the ratio and gap tests could never fail.
/// The gap, in narrow elements, stays under a quiet zone, so that neighbours are not joined.
constexpr float kMisprintMinRatio = 1.5F;
constexpr float kMisprintMaxRatio = 4.5F;
constexpr float kMisprintMaxGap = 8;

bool covers(const Corners& corners, Point place) {
  int on_the_right = 0;
  for (std::size_t i = 0; i < corners.size(); ++i)
    on_the_right +=
        detail::cross(corners[(i + 1) % corners.size()] - corners[i], place - corners[i]) > 0 ? 1 : 0;
  return on_the_right == 0 || on_the_right == 4;
}

bool overlap(const Symbol& a, const Symbol& b) {
  return covers(a.corners, detail::centre_of(b.corners)) || covers(b.corners, detail::centre_of(a.corners));
}

std::vector<Symbol> find_symbols(const FrameView& frame, ReaderOptions options) {
  options.other_reader = nullptr;  // Only Code 39 can be graded.
  std::vector<Symbol> symbols = Reader(options).read(frame);
  options.min_ratio = std::min(options.min_ratio, kMisprintMinRatio);
  options.max_ratio = std::max(options.max_ratio, kMisprintMaxRatio);
  options.max_gap = std::max(options.max_gap, kMisprintMaxGap);
  for (const Symbol& misprint : Reader(options).read(frame)) {
    if (std::ranges::none_of(symbols, [&](const Symbol& known) { return overlap(known, misprint); }))
      symbols.push_back(misprint);
  }
  return symbols;
}

}  // namespace

std::vector<Grading> grade(const FrameView& frame, const GradeOptions& options,
                           const ReaderOptions& reader_options) {
  validate(options);
  std::vector<Grading> gradings;
  for (const Symbol& symbol : find_symbols(frame, reader_options))
    gradings.push_back(grade_symbol(frame, symbol, options));
  return gradings;
}

}  // namespace scan39
