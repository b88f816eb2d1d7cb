#include "reader/bar_line.hpp"

#include <algorithm>

#include "support/kernel.hpp"

namespace scan39::detail {
namespace {

/// Columns from a bar to a space, and the least distance between columns in pixels.
constexpr float kColumnsPerElement = 5;
constexpr float kLeastStep = 0.5F;
/// Lines that are averaged, and where noise all but hides the bars.
constexpr int kLines = 4;
constexpr int kFaintLines = 16;
/// They reach this share of the way from the middle of the bars to their ends.
constexpr float kLinesReach = 0.45F;
/// A swing of the grey level is an element from this share of the ribbon's contrast.
constexpr float kLeastSwing = 0.14F;

}  // namespace

void BarLine::average(int lines) {
  float* samples = room_for(samples_, path_.columns());
  grey_.assign(path_.columns(), 0);
  const float share = 1 / static_cast<float>(lines);
  for (int line = 0; line < lines; ++line) {
    path_.sample(kLinesReach * (2 * static_cast<float>(line) / static_cast<float>(lines - 1) - 1), samples);
    for (std::size_t i = 0; i < grey_.size(); ++i) grey_[i] += share * samples[i];
  }
}

void BarLine::find_turns(float least_swing) {
  turns_.clear();
  int darkest = visible_.first;
  int lightest = visible_.first;
  int direction = 0;
  for (int i = visible_.first; i < visible_.end; ++i) {
    if (grey_[i] < grey_[darkest]) darkest = i;
    if (grey_[i] > grey_[lightest]) lightest = i;
    if (direction <= 0 && grey_[i] > grey_[darkest] + least_swing) {
      turns_.push_back(darkest);
      lightest = i;
      direction = 1;
    } else if (direction >= 0 && grey_[i] < grey_[lightest] - least_swing) {
      turns_.push_back(lightest);
      darkest = i;
      direction = -1;
    }
  }
  turns_.push_back(direction > 0 ? lightest : darkest);
}

/// Where the grey level passes halfway from one turn to the next.
float BarLine::edge_between(int turn, int next_turn) const {
  const float level = (grey_[turn] + grey_[next_turn]) / 2;
  int i = turn + 1;
  while (i < next_turn && (grey_[i] < level) == (grey_[turn] < level)) ++i;
  return static_cast<float>(i) - (grey_[i] - level) / (grey_[i] - grey_[i - 1]);
}

void BarLine::cut(const Pyramid& pyramid, const Ribbon& ribbon) {
  const float step = std::max(kLeastStep, ribbon.rhythm.spacing / kColumnsPerElement);
  path_.lay(pyramid, ribbon, step, step);
  elements_.clear();
  visible_ = path_.visible(0);
  if (visible_.size() < 2) return;
  average(ribbon.faint ? kFaintLines : kLines);
  find_turns(std::max(1.0F, kLeastSwing * ribbon.rhythm.contrast));
  auto start = static_cast<float>(visible_.first);
  for (std::size_t i = 0; i < turns_.size(); ++i) {
    const float end =
        i + 1 < turns_.size() ? edge_between(turns_[i], turns_[i + 1]) : static_cast<float>(visible_.end - 1);
    elements_.push_back({start, end, grey_[turns_[i]]});
    start = end;
  }
}

}  // namespace scan39::detail
