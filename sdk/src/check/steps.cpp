#include "check/steps.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "check/acceptance.hpp"
#include "scan39/limits.hpp"
#include "support/median.hpp"

namespace scan39::detail {
namespace {

/// Along each half of a bar, which reach so many narrow elements beyond the ribbon.
constexpr int kHalfSamples = 32;
constexpr float kBeyond = 9;
/// Where those show no end, as many again begin at this share of their length.
constexpr float kFurther = 30.0F / kHalfSamples;
/// The samples nearest the middle, which give a bar's contrast.
constexpr int kMiddleSamples = 4;
/// A bar with less than this share of the ribbon's height is cut short by a glint or a scratch.
constexpr float kWholeBar = 0.87F;
/// The bars on each side of a step that show it, and those that give the direction of their ends.
constexpr int kGroup = 4;
constexpr int kSlopeBars = 2 * kGroup;
constexpr int kBars = 5;
constexpr std::size_t kMostBars = std::size_t{kBars} * (limits::kMaxSymbolLength + 2);
/// In a character with a step, bars are held against paper on its other side, and their ends come out
/// anywhere. So many are skipped in a second search, which asks for groups that are level to this share of
/// the step.
constexpr int kSkipped = 3;
constexpr float kSkippingScatter = 0.15F;
/// A step that is split over two characters still bends the ends of their neighbours by this share of it.
constexpr float kLeastBend = 0.3F;

/// In narrow elements. A glint that crosses the bars at a low angle cuts the bottom of some and the top of
/// others, and hides the ends of those over a longer stretch between them.
constexpr float kWidestStep = 24;

/// The top and the bottom of a bar, in the frame.
using Ends = std::array<Point, 2>;

/// Of a bar against the paper beside it, from its top to its bottom.
using Contrasts = std::array<float, std::size_t{2} * kHalfSamples>;

/// Where they first fall to `half`, as a share of the way from their middle to one `side`.
std::optional<float> end_of(const Contrasts& contrasts, int side, float half) {
  const auto at = [&](int i) { return contrasts[side == 0 ? kHalfSamples - 1 - i : kHalfSamples + i]; };
  int outside = 0;
  while (outside < kHalfSamples && at(outside) > half) ++outside;
  if (outside == 0 || outside == kHalfSamples) return std::nullopt;
  const float beyond = (half - at(outside)) / (at(outside - 1) - at(outside));
  return (static_cast<float>(outside) + 0.5F - beyond) / kHalfSamples;
}

class Gauge {
 public:
  explicit Gauge(const Spelling& spelling) : spelling_(spelling) {}

  /// The widest bar of a character, which survives blur best, counted from the first of the symbol.
  [[nodiscard]] int widest_bar(int character) const {
    for (int bar = 0; bar < kBars; ++bar) {
      if (is_wide(value_of(character), 2 * bar)) return kBars * character + bar;
    }
    return kBars * character + kBars / 2;
  }

  /// Where a bar stops being darker than its character's wide space, if both ends are in reach.
  [[nodiscard]] std::optional<Ends> ends_of(int bar) const {
    const int character = bar / kBars;
    int space = 1;
    while (!is_wide(value_of(character), space)) space += 2;
    const Station station = station_at(character, 2 * (bar % kBars));
    const Station beside = station_at(character, space);
    const float reach = 1 + kBeyond * narrow(character) / length(station.down);
    const Contrasts middle = contrasts_along(station, beside, 0, reach);
    const float half =
        std::ranges::max(std::span(middle).subspan<kHalfSamples - kMiddleSamples / 2, kMiddleSamples>()) / 2;
    if (!(half > 0) || middle[kHalfSamples - 1] <= half || middle[kHalfSamples] <= half) return std::nullopt;
    Ends ends;
    for (const int side : {0, 1}) {
      const float outward = side == 0 ? -reach : reach;
      std::optional<float> end = end_of(middle, side, half);
      // A ribbon that keeps to a lane can be far lower than its bars.
      const float further = end ? 0 : kFurther;
      if (!end) end = end_of(contrasts_along(station, beside, further * outward, reach), side, half);
      if (!end) return std::nullopt;
      ends[side] = station.centre + station.down * (outward * (further + *end));
      if (!spelling_.path->is_in_frame(ends[side])) return std::nullopt;
    }
    if (length(ends[1] - ends[0]) < kWholeBar * 2 * length(station.down)) return std::nullopt;
    return ends;
  }

  /// In pixels.
  [[nodiscard]] float narrow(int character) const {
    return spelling_.narrow(character) * spelling_.path->step();
  }
  /// Pixels from one sample along a bar to the next.
  [[nodiscard]] float resolution(int character) const {
    return (length(station_at(character, 0).down) + kBeyond * narrow(character)) / kHalfSamples;
  }

 private:
  /// Around a place that is `down` half heights below the stations, and for `reach` of them to each side.
  [[nodiscard]] Contrasts contrasts_along(Station bar, Station space, float down, float reach) const {
    Contrasts contrasts;
    Contrasts paper;
    spelling_.path->sample_along({bar.centre + bar.down * down, bar.down}, reach, contrasts);
    spelling_.path->sample_along({space.centre + space.down * down, space.down}, reach, paper);
    const float sign = spelling_.light_bars ? -1 : 1;
    // As a share of the light, which flicker and shadows change along a bar.
    for (std::size_t i = 0; i < contrasts.size(); ++i)
      contrasts[i] = sign * (paper[i] - contrasts[i]) / (paper[i] + contrasts[i] + 1);
    return contrasts;
  }

  [[nodiscard]] int value_of(int character) const { return spelling_.characters[character].winner.value; }

  [[nodiscard]] Station station_at(int character, int element) const {
    const auto width = [&](int index) {
      return is_wide(value_of(character), index) ? spelling_.print.ratio : 1;
    };
    float middle = width(element) / 2;
    for (int before = 0; before < element; ++before) middle += width(before);
    return spelling_.path->station_at(spelling_.characters[character].place.start +
                                      middle * spelling_.narrow(character));
  }

  const Spelling& spelling_;
};

Point down_of(const Ends& ends) { return unit(ends[1] - ends[0]); }

/// How far one `side` of the bars falls for each pixel along, which a step or a stray end does not change.
float slope_of(std::span<const Ends> bars, int side, Point down) {
  std::array<float, 2 * kSlopeBars> slopes;
  for (std::size_t i = 1; i < bars.size(); ++i) {
    const Point chord = bars[i][side] - bars[i - 1][side];
    slopes[i - 1] = dot(chord, down) / std::max(1.0F, cross(chord, down));
  }
  return median_of(std::span(slopes).first(bars.size() - 1));
}

/// How far one `side` of the bars from `after` on lies below that of the bars up to `before`, in pixels, or 0
/// unless each group keeps to its own level, to a share of that.
float jump_at(std::span<const Ends> bars, int before, int after, int side, float most_scatter) {
  const Point down = down_of(bars[after]);
  const float slope =
      slope_of({bars.begin() + std::max(0, after - kSlopeBars),
                bars.begin() + std::min<std::ptrdiff_t>(std::ssize(bars), after + kSlopeBars)},
               side, down);
  std::array<std::array<float, kGroup>, 2> levels{};
  for (int i = 0; i < 2 * kGroup; ++i) {
    const Point end = bars[i < kGroup ? before - i : after + i - kGroup][side] - bars[after][side];
    levels[i / kGroup][i % kGroup] = dot(end, down) - slope * cross(end, down);
  }
  float scatter = 0;
  for (std::array<float, kGroup>& group : levels) {
    // A sorting network, which needs no branch.
    for (const auto& [low, high] : {std::pair(0, 1), {2, 3}, {0, 2}, {1, 3}, {1, 2}}) {
      const float lower = std::min(group[low], group[high]);
      group[high] = std::max(group[low], group[high]);
      group[low] = lower;
    }
    // One bar of each group may stray.
    scatter += std::min(group[kGroup - 2] - group[0], group[kGroup - 1] - group[1]);
  }
  const float jump = (levels[1][1] + levels[1][2] - levels[0][1] - levels[0][2]) / 2;
  return scatter < most_scatter * std::abs(jump) ? jump : 0;
}

/// How far one `side` of a bar lies below the line between those of its neighbours, in pixels.
float bend_at(std::span<const Ends> bars, int middle, int side) {
  const Point down = down_of(bars[middle]);
  const Point end = bars[middle][side] - bars[middle - 1][side];
  const Point chord = bars[middle + 1][side] - bars[middle - 1][side];
  return dot(end, down) - dot(chord, down) * cross(end, down) / std::max(1.0F, cross(chord, down));
}

bool has_bend(std::span<const Ends> bars, float least) {
  for (int middle = 1; middle + 1 < std::ssize(bars); ++middle) {
    if (std::max(std::abs(bend_at(bars, middle, 0)), std::abs(bend_at(bars, middle, 1))) >= least)
      return true;
  }
  return false;
}

/// How far the ends of the bars usually are from the line between their neighbours', in pixels.
float raggedness_of(std::span<const Ends> bars) {
  std::array<float, kMostBars> bends{};
  for (int middle = 1; middle + 1 < std::ssize(bars); ++middle)
    bends[middle] = std::max(std::abs(bend_at(bars, middle, 0)), std::abs(bend_at(bars, middle, 1)));
  return median_of(std::span(bends).first(bars.size()));
}

/// Whether both ends of the bars jump the same way, between two that are at most `widest` pixels apart.
bool has_jump(std::span<const Ends> bars, int skipped, float least, float widest) {
  const float most_scatter = skipped == 0 ? kAcceptance.most_step_scatter : kSkippingScatter;
  for (int before = kGroup - 1, after = kGroup + skipped; after + kGroup <= std::ssize(bars);
       ++before, ++after) {
    // One bar of each group may stray, so the jump may lie a bar further to either side.
    const auto are_far = [&](const Ends& a, const Ends& b) { return length(a[0] - b[0]) > widest; };
    const std::span between = bars.subspan(before - 1, skipped + 4);
    if (std::ranges::adjacent_find(between, are_far) != between.end()) continue;
    const float top = jump_at(bars, before, after, 0, most_scatter);
    if (std::abs(top) < least) continue;
    const float bottom = jump_at(bars, before, after, 1, most_scatter);
    const float common = std::abs(median_of(top, bottom, 0));
    if (common >= least && std::abs(top - bottom) < kAcceptance.most_step_mismatch * common) return true;
  }
  return false;
}

}  // namespace

bool has_step(const Spelling& spelling) {
  const Gauge gauge(spelling);
  const int middle = spelling.count() / 2;
  const float least = std::max({kAcceptance.least_step * gauge.narrow(middle), kAcceptance.least_step_pixels,
                                gauge.resolution(middle)});
  std::array<Ends, kMostBars> memory;
  int count = 0;
  const auto add = [&](int bar) {
    if (const std::optional<Ends> ends = gauge.ends_of(bar)) memory[count++] = *ends;
  };
  // One bar of each character shows that most labels have none.
  for (int character = 0; character < spelling.count(); ++character) add(gauge.widest_bar(character));
  if (!has_bend(std::span(memory).first(count), kLeastBend * least)) return false;
  count = 0;
  for (int bar = 0; bar < kBars * spelling.count(); ++bar) add(bar);
  const std::span bars = std::span(memory).first(count);
  const float least_jump = std::max(least, kAcceptance.least_step_over_raggedness * raggedness_of(bars));
  const float widest = kWidestStep * gauge.narrow(middle);
  return has_jump(bars, 0, least_jump, widest) || has_jump(bars, kSkipped, least_jump, widest);
}

}  // namespace scan39::detail
