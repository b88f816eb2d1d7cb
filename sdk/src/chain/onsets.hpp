#pragma once

#include <span>
#include <vector>

#include "score/strip.hpp"

namespace scan39::detail {

/// A place where a stretch that is lighter, or darker, than all that follows gives way to bars.
struct Onset {
  /// 1 where the bars follow it in the strip's order, and -1 where they lie before it.
  int direction = 1;
  bool light_bars = false;
  float column = 0;
  float merit = 0;
};

/// Finds where the quiet zones of a profile may end, from both sides and in both polarities.
class OnsetFinder {
 public:
  /// The best comes first.
  const std::vector<Onset>& find(const Strip& strip);

 private:
  /// Of the grey levels in a block of one element's columns, or in several.
  struct Range {
    float low = 0;
    float high = 0;
    /// The sum of the steps from column to column.
    float travel = 0;
  };
  struct View;

  void measure_blocks(std::span<const float> profile);
  void search(const View& view, int margin);
  void add_pale_onset(const View& view, Onset onset);
  void keep(const Onset& onset);

  std::vector<Range> blocks_;
  /// Of most of a character, from each block on.
  std::vector<Range> stretches_;
  std::vector<Onset> onsets_;
};

}  // namespace scan39::detail
