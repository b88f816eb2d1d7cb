#include "reader/fragment.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "reader/bar_line.hpp"
#include "support/vector2.hpp"
#include "symbology/alphabet.hpp"

namespace scan39::detail {
namespace {

using Elements = std::span<const BarLine::Element>;

/// A character and the gap after it.
constexpr int kStride = kElements + 1;
/// Every wide element is this many times as wide as every narrow one of its colour.
constexpr float kLeastRatio = 1.3F;
/// Wide elements of one colour differ by less than the first factor, and narrow ones by less than the second.
/// Both leave room for the side of a tube.
constexpr float kWideSpread = 1.6F;
constexpr float kNarrowSpread = 2;
/// Nor do neighbouring characters differ by more than this in width.
constexpr float kWidthSpread = 1.6F;
/// In widths of a character: the widest gap, and the narrowest quiet zone. That is 5.4 and 7.2 narrow
/// elements at the least.
constexpr float kWidestGap = 0.45F;
constexpr float kLeastQuiet = 0.6F;

/// Which of a character's bars, or of its spaces, are wide.
struct Split {
  /// As kPatterns has it.
  unsigned pattern = 0;
  /// In columns.
  float clearness = std::numeric_limits<float>::max();
};

/// Takes the `wide` widest of every second element from `first` as wide, if they stand out.
std::optional<Split> split(Elements character, int first, int wide) {
  constexpr float kNone = std::numeric_limits<float>::max();
  Split result;
  float least_wide = kNone;
  float most_wide = 0;
  float least_narrow = kNone;
  float most_narrow = 0;
  for (int i = first; i < kElements; i += 2) {
    const float width = character[i].width();
    int wider = 0;
    for (int other = first; other < kElements; other += 2) wider += character[other].width() > width ? 1 : 0;
    if (wider < wide) {
      result.pattern |= 1U << (kElements - 1 - i);
      least_wide = std::min(least_wide, width);
      most_wide = std::max(most_wide, width);
    } else {
      least_narrow = std::min(least_narrow, width);
      most_narrow = std::max(most_narrow, width);
    }
  }
  if (most_narrow > kNarrowSpread * least_narrow) return {};
  if (wide == 0) return most_narrow <= kWideSpread * least_narrow ? std::optional(result) : std::nullopt;
  if (least_wide < kLeastRatio * most_narrow || most_wide > kWideSpread * least_wide) return {};
  result.clearness = least_wide - most_narrow;
  return result;
}

struct Guess {
  int value = 0;
  float clearness = 0;
};

std::optional<Guess> guess_character(Elements character) {
  for (const auto& [wide_bars, wide_spaces] : {std::pair{2, 1}, {0, 3}}) {
    const std::optional<Split> bars = split(character, 0, wide_bars);
    const std::optional<Split> spaces = bars ? split(character, 1, wide_spaces) : std::nullopt;
    if (!spaces) continue;
    const auto pattern = std::ranges::find(kPatterns, bars->pattern | spaces->pattern);
    if (pattern == kPatterns.end()) continue;
    return Guess{static_cast<int>(pattern - kPatterns.begin()), std::min(bars->clearness, spaces->clearness)};
  }
  return {};
}

float character_width(Elements elements, int first) {
  return elements[first + kElements - 1].end - elements[first].start;
}

/// Whether the character at element `first` can follow the one before it in a symbol.
bool continues(Elements elements, int first) {
  const float before = character_width(elements, first - kStride);
  const float width = character_width(elements, first);
  return std::max(before, width) <= kWidthSpread * std::min(before, width) &&
         elements[first - 1].width() <= kWidestGap * std::min(before, width);
}

/// The start/stop character, or what it reads as backwards.
bool may_end_a_symbol(int value) { return value == kStartStop || value == kBackwards[kStartStop]; }

/// Characters in a row, by the first elements of the first and of the last.
struct Row {
  int first = 0;
  int last = 0;
  int count = 0;
  bool quiet_before = false;
  bool quiet_after = false;
  /// Its characters, and two more if it has an end of a symbol.
  int weight = 0;
};

/// Of the characters that begin at element `phase` and at every tenth after it.
Row longest_row(Elements elements, int phase) {
  Row row;
  int count = 0;
  for (int first = phase; first + kElements < std::ssize(elements); first += kStride) {
    if (count > 0 && !continues(elements, first)) count = 0;
    count = guess_character(elements.subspan(first)) ? count + 1 : 0;
    if (count > row.count) row = {first - (count - 1) * kStride, first, count};
  }
  if (row.count == 0) return row;
  row.quiet_before = elements[row.first - 1].width() >= kLeastQuiet * character_width(elements, row.first);
  row.quiet_after =
      elements[row.last + kElements].width() >= kLeastQuiet * character_width(elements, row.last);
  const auto is_end = [&](int first) {
    return may_end_a_symbol(guess_character(elements.subspan(first)).value_or(Guess{}).value);
  };
  const bool has_end = (row.quiet_before && is_end(row.first)) || (row.quiet_after && is_end(row.last));
  row.weight = row.count + (has_end && row.count > 1 ? 2 : 0);
  return row;
}

void describe(const BarLine& line, const Row& row, Fragment& fragment) {
  const Elements elements = line.elements();
  const Path& path = line.path();
  fragment.characters.clear();
  for (int index = 0; index < row.count; ++index) {
    const Elements character = elements.subspan(row.first + index * kStride, kElements);
    const Guess guess = guess_character(character).value_or(Guess{});
    fragment.characters.push_back({guess.value, path.station_at(character.front().start),
                                   path.station_at(character.back().end), guess.clearness * path.step()});
  }
  fragment.quiet_before = row.quiet_before;
  fragment.quiet_after = row.quiet_after;
}

}  // namespace

bool Fragment::ends_a_symbol(bool after) const {
  return !characters.empty() && (after ? quiet_after : quiet_before) &&
         may_end_a_symbol((after ? characters.back() : characters.front()).value);
}

void Fragment::move(Point offset) {
  for (Character& character : characters) {
    character.first.centre = character.first.centre + offset;
    character.last.centre = character.last.centre + offset;
  }
}

void Fragment::turn_round() {
  std::ranges::reverse(characters);
  for (Character& character : characters) {
    character.value = kBackwards[character.value];
    std::swap(character.first, character.last);
    character.first.down = character.first.down * -1;
    character.last.down = character.last.down * -1;
  }
  std::swap(quiet_before, quiet_after);
}

void find_fragments(const BarLine& line, Fragments& fragments) {
  std::array<Row, kStride> rows;
  // The outermost elements have only one edge.
  for (int phase = 1; phase <= kStride; ++phase) rows[phase - 1] = longest_row(line.elements(), phase);
  for (Fragment& fragment : fragments) {
    describe(line, std::exchange(*std::ranges::max_element(rows, {}, &Row::weight), {}), fragment);
  }
}

}  // namespace scan39::detail
