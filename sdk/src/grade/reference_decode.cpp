#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "grade/characters.hpp"
#include "scan39/grade.hpp"
#include "symbology/dimensions.hpp"
#include "symbology/refusal.hpp"

namespace scan39 {
namespace detail {
namespace {

/// The algorithm asks for a quiet zone and gives no width. That of 4.4 is taken, to the nearest narrow
/// element, because one character is all there is to measure a narrow element on.
constexpr double kPresentQuietZone = kLeastQuietZone - 0.5;

/// Narrow bars and narrow spaces count half each, so that bar growth cancels.
bool is_quiet_zone(double width, CharacterWidths neighbour) {
  const double threshold = wide_threshold(neighbour);
  std::array<double, 2> sums{};
  std::array<double, 2> counts{};
  for (std::size_t i = 0; i < neighbour.size(); ++i) {
    if (neighbour[i] > threshold) continue;
    sums[i % 2] += neighbour[i];
    ++counts[i % 2];
  }
  return width >= kPresentQuietZone * (sums[0] / counts[0] + sums[1] / counts[1]) / 2;
}

}  // namespace

double wide_threshold(CharacterWidths widths) {
  return std::accumulate(widths.begin(), widths.end(), 0.0) / 8;
}

std::optional<int> reference_character(CharacterWidths widths) {
  const double threshold = wide_threshold(widths);
  unsigned pattern = 0;
  for (const double width : widths) pattern = pattern << 1U | (width > threshold ? 1U : 0U);
  const auto match = std::ranges::find(kPatterns, pattern);
  if (match == kPatterns.end()) return {};
  return static_cast<int>(match - kPatterns.begin());
}

}  // namespace detail

ReferenceDecode reference_decode(std::span<const double> widths) {
  using detail::character_at, detail::kBackwards, detail::kElements, detail::kPitch, detail::kStartStop;
  for (std::size_t i = 0; i < widths.size(); ++i) {
    if (!std::isfinite(widths[i]) || widths[i] < 0)
      detail::refuse_argument("width " + std::to_string(i + 1) + " is " + detail::number_text(widths[i]) +
                              ", and must be finite and not negative");
  }
  if (widths.size() < kPitch) return {.failure = "there are too few elements for a start character"};
  const auto first = detail::reference_character(character_at(widths, 1));
  const bool reversed = first == kBackwards[kStartStop];
  const auto fail = [&](const std::string& why) {
    return ReferenceDecode{.failure = why, .reversed = reversed};
  };
  if (first != kStartStop && !reversed) return fail("the first character is not a start or stop character");
  if (!detail::is_quiet_zone(widths[0], character_at(widths, 1)))
    return fail("there is no leading quiet zone");
  std::string raw;
  for (std::size_t at = 1 + kPitch; at + kElements <= widths.size(); at += kPitch) {
    const auto pattern = detail::reference_character(character_at(widths, at));
    if (!pattern)
      return fail("the widths of character " + std::to_string(raw.size() + 1) +
                  " after the first match no pattern");
    const int value = reversed ? kBackwards[*pattern] : *pattern;
    if (value != kStartStop) {
      raw += detail::kAlphabet[value];
      continue;
    }
    if (raw.empty()) return fail("there is no data between start and stop");
    if (at + kElements == widths.size() ||
        !detail::is_quiet_zone(widths[at + kElements], character_at(widths, at)))
      return fail("there is no trailing quiet zone");
    if (reversed) std::ranges::reverse(raw);
    return {.raw = raw, .reversed = reversed};
  }
  return fail("the elements end before a second start or stop character");
}

}  // namespace scan39
