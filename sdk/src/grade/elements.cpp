#include "grade/elements.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "grade/characters.hpp"
#include "symbology/dimensions.hpp"

namespace scan39::detail {
namespace {

/// Per cent reflectance. A dip of less than one grey level is rounding, not a peak or valley.
constexpr double kLeastDip = 0.4;

/// The samples from `begin` to `end` that the profile has; at least one.
struct Samples {
  Samples(const Profile& profile, double begin, double end)
      : first(static_cast<std::size_t>(std::clamp(std::ceil(begin), 0.0, profile.last()))),
        last(std::max(first, static_cast<std::size_t>(std::clamp(end, 0.0, profile.last())))) {}
  std::size_t first;
  std::size_t last;
};

void find_range(const Profile& profile, Samples samples, Division& division) {
  const auto range = std::ranges::minmax(
      std::span(profile.reflectance).subspan(samples.first, samples.last - samples.first + 1));
  division.darkest = range.min;
  division.lightest = range.max;
}

/// Where the profile passes `level` between the sample and the next.
double crossing(const Profile& profile, std::size_t sample, double level) {
  return static_cast<double>(sample) +
         (level - profile.level(sample)) / (profile.level(sample + 1) - profile.level(sample));
}

bool crosses(const Profile& profile, std::size_t sample, double level) {
  return (profile.level(sample) < level) != (profile.level(sample + 1) < level);
}

/// The begin and end of each bar and mark.
std::vector<double> threshold_edges(const Profile& profile, const Division& division) {
  const double level = profile.inverted ? -division.threshold() : division.threshold();
  std::vector<double> edges;
  if (profile.level(0) < level) edges.push_back(0);
  for (std::size_t i = 0; i + 1 < profile.reflectance.size(); ++i) {
    if (crosses(profile, i, level)) edges.push_back(crossing(profile, i, level));
  }
  if (edges.size() % 2 == 1) edges.push_back(profile.last());
  return edges;
}

bool is_start_stop(std::span<const double> edges, std::size_t first) {
  std::array<double, kElements> widths{};
  for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = edges[first + i + 1] - edges[first + i];
  return reference_character(widths) == kStartStop;
}

/// The symbol's edges, between the far ends of its quiet zones. Empty when there is no bar.
std::vector<double> symbol_edges(const Profile& profile, const Division& division, std::size_t count) {
  const std::vector<double> edges = threshold_edges(profile, division);
  const double slack = kCornerSlack * profile.narrow;
  std::size_t first = 0;
  std::size_t past = edges.size();
  while (first < past && edges[first] < profile.begin - slack && edges[first + 1] < profile.begin) first += 2;
  while (first < past && edges[past - 1] > profile.end + slack && edges[past - 2] > profile.end) past -= 2;
  if (first == past) return {};
  // With too many bars, those outside a start and a stop character are marks in the quiet zones.
  for (std::size_t at = first; at + count <= past && edges[at] <= profile.begin + slack; at += 2) {
    if (!is_start_stop(edges, at) || !is_start_stop(edges, at + count - kPitch)) continue;
    first = at;
    past = at + count;
  }
  std::vector<double> kept{first > 0 ? edges[first - 1] : 0};
  for (std::size_t i = first; i < past; ++i) kept.push_back(edges[i]);
  kept.push_back(past < edges.size() ? edges[past] : profile.last());
  return kept;
}

/// `sign` is 1 for a space and -1 for a bar.
void measure_levels(const Profile& profile, Samples samples, double sign, Element& element) {
  const auto height = [&](std::size_t i) { return sign * profile.level(i); };
  std::size_t peak = samples.first;
  for (std::size_t i = samples.first; i <= samples.last; ++i) peak = height(i) > height(peak) ? i : peak;
  element.level = profile.level(peak);
  // On the way from either end to the peak, a dip is whatever lies below something already passed.
  for (const std::size_t from : {samples.first, samples.last}) {
    double passed = height(from);
    for (std::size_t i = from; i != peak; i = i < peak ? i + 1 : i - 1) {
      passed = std::max(passed, height(i));
      if (passed - height(i) > kLeastDip)
        element.unevenness = std::max(element.unevenness, height(peak) - height(i));
    }
  }
}

/// ISO/IEC 15416 puts an edge half-way between the levels on its two sides, not at the global threshold.
double edge_between(const Profile& profile, const Element& before, const Element& after) {
  const double level = (before.level + after.level) / 2;
  const Samples samples(profile, std::floor(before.begin), after.end);
  const bool falling = before.level > after.level;
  double nearest = before.end;
  double distance = HUGE_VAL;
  for (std::size_t i = samples.first; i < samples.last; ++i) {
    if (!crosses(profile, i, level) || (profile.level(i) < level) == falling) continue;
    const double place = crossing(profile, i, level);
    if (place < before.begin || std::abs(place - before.end) >= distance) continue;
    nearest = place;
    distance = std::abs(place - before.end);
  }
  return nearest;
}

/// The symbol and as much of its quiet zones as is graded.
Samples graded_part(const Profile& profile, std::span<const double> edges) {
  const double quiet = kLeastQuietZone * profile.narrow;
  return {profile, std::max(edges.front(), edges[1] - quiet),
          std::min(edges.back(), edges[edges.size() - 2] + quiet)};
}

}  // namespace

std::vector<double> Division::widths() const {
  std::vector<double> widths(elements.size());
  std::ranges::transform(elements, widths.begin(),
                         [](const Element& element) { return element.end - element.begin; });
  return widths;
}

Division divide(const Profile& profile, std::string_view characters) {
  const std::size_t count = characters.size() * kPitch;
  Division division;
  // The threshold depends on where the quiet zones are, and they on the threshold.
  find_range(profile, {profile, profile.begin, profile.end}, division);
  std::vector<double> edges = symbol_edges(profile, division, count);
  if (edges.empty()) return division;
  find_range(profile, graded_part(profile, edges), division);
  edges = symbol_edges(profile, division, count);
  if (edges.empty()) return division;

  const Samples graded = graded_part(profile, edges);
  for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
    Element& element = division.elements.emplace_back(Element{.begin = edges[i], .end = edges[i + 1]});
    const Samples samples(profile, std::max(element.begin, static_cast<double>(graded.first)),
                          std::min(element.end, static_cast<double>(graded.last)));
    measure_levels(profile, samples, i % 2 == 0 ? 1 : -1, element);
  }
  for (std::size_t i = 1; i < division.elements.size(); ++i) {
    Element& before = division.elements[i - 1];
    Element& after = division.elements[i];
    // A bar at the picture's border has no space beside it.
    if (before.begin < before.end && after.begin < after.end)
      before.end = after.begin = edge_between(profile, before, after);
  }
  return division;
}

}  // namespace scan39::detail
