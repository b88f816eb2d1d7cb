#include "scan/line_reader.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "scan/line_kernels.hpp"
#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

constexpr int kElementsWithGap = kElements + 1;
constexpr int kBackwardsStart = kBackwards[kStartStop];

/// Neighbouring characters differ in width by at most this factor, which the side of a bottle reaches.
constexpr float kMostWidthChange = 1.45F;
/// The same on a label that is nearly flat.
constexpr float kMostRunWidthChange = 1.12F;
/// A character is at least 12 narrow elements wide, at a ratio of 2; a little less allows for bar growth.
constexpr float kNarrowestCharacter = 11;

constexpr std::array<std::int8_t, 1 << kElements> kValues = [] {
  std::array<std::int8_t, 1 << kElements> values{};
  values.fill(-1);
  for (int value = 0; value < kPatternCount; ++value)
    values[kPatterns[value]] = static_cast<std::int8_t>(value);
  return values;
}();

bool alike(float a, float b, float factor) { return a < b * factor && b < a * factor; }

}  // namespace

int LineReader::value_at(int element) const {
  return element + kElements <= elements_.count() ? kValues[patterns_[element]] : -1;
}

float LineReader::width_at(int element) const {
  return elements_.start(element + kElements) - elements_.start(element);
}

/// From the character at `first` to the next of its pattern, or 0 if they do not reach one.
int LineReader::characters_from(int first, float max_gap) const {
  for (int next = first + kElementsWithGap, count = 2; value_at(next) >= 0;
       next += kElementsWithGap, ++count) {
    const float width = width_at(next - kElementsWithGap);
    if (!alike(width_at(next), width, kMostWidthChange) ||
        elements_.widths()[next - 1] > (max_gap + 1) * width / kNarrowestCharacter)
      break;
    if (value_at(next) == value_at(first)) return count;
  }
  return 0;
}

float LineReader::paper_at(int space) const {
  return space == 0 || space == elements_.count() - 1 ? std::numeric_limits<float>::infinity()
                                                      : elements_.widths()[space];
}

Print LineReader::measure(int first) const {
  // Narrow bars, narrow spaces, wide bars and wide spaces, as shares of their character's width.
  std::array<float, 4> widths{};
  std::array<float, 4> counts{};
  for (const int value : values_) {
    const float scale = 1 / width_at(first);
    for (int element = 0; element < kElements; ++element) {
      const int kind = element % 2 + (is_wide(value, element) ? 2 : 0);
      widths[kind] += elements_.widths()[first + element] * scale;
      ++counts[kind];
    }
    first += kElementsWithGap;
  }
  for (std::size_t kind = 0; kind < widths.size(); ++kind) widths[kind] /= counts[kind];
  const float two_narrow = widths[0] + widths[1];
  return {.ratio = (widths[2] + widths[3]) / two_narrow, .growth = (widths[0] - widths[1]) / two_narrow};
}

int LineReader::longest_run() const {
  std::array<int, kElementsWithGap> runs{};
  std::array<float, kElementsWithGap> widths{};
  int longest = 0;
  // Without a branch, which could not be foretold.
  for (int element = 0, phase = 0; element + kElements <= elements_.count(); ++element) {
    const float width = width_at(element);
    const int goes_on =
        int{std::max(width, widths[phase]) < kMostRunWidthChange * std::min(width, widths[phase])};
    runs[phase] = (runs[phase] * goes_on + 1) * int{kValues[patterns_[element]] >= 0};
    widths[phase] = width;
    longest = std::max(longest, runs[phase]);
    phase = phase + 1 < kElementsWithGap ? phase + 1 : 0;
  }
  return longest;
}

void LineReader::read(const Path& path, float height, float max_gap) {
  symbol_.reset();
  values_.clear();
  elements_.cut(path, height);
  const int starts = elements_.count() - kElements + 1;
  if (starts <= 0) return;
  classify_widths(elements_.widths(), starts, room_for(patterns_, starts));
  // The outermost elements have only one edge.
  for (int first = 1; first + 2 * kElementsWithGap < starts; ++first) {
    if (value_at(first) != kStartStop && value_at(first) != kBackwardsStart) continue;
    const int count = characters_from(first, max_gap);
    const int edges = count * kEdges;
    if (count < 3 || count <= std::ssize(values_) || first + edges > elements_.count()) continue;
    // That only passes over a start in the middle of other bars: the quiet zones are for the check to judge.
    const std::array<float, 2> paper = {paper_at(first - 1), paper_at(first + edges - 1)};
    if (std::min(paper[0], paper[1]) * kNarrowestCharacter < width_at(first)) continue;
    values_.clear();
    for (int index = 0; index < count; ++index) values_.push_back(value_at(first + index * kElementsWithGap));
    symbol_ = {values_,        elements_.starts(first, edges), elements_.slopes(first, edges), paper,
               measure(first), elements_.is_light(first)};
    first += edges - kElementsWithGap;
  }
}

}  // namespace scan39::detail
