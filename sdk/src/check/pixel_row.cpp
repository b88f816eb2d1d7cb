#include "check/pixel_row.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "scan39/limits.hpp"
#include "symbology/alphabet.hpp"

namespace scan39::detail {
namespace {

/// The sine of the most that the traced bars may lean, which is as well as the tracer knows them.
constexpr float kMostLean = 0.08F;

/// The other heights that must show the same pixels, as Path::sample() counts them.
constexpr std::array<float, 4> kHeights = {-0.7F, -0.35F, 0.35F, 0.7F};

/// Every pixel is within this share of the contrast from ink or paper. JPEG moves them by less.
constexpr float kCrispShare = 0.22F;

/// A stretch of this many times the mean element, about six narrow ones, ends the bars.
constexpr float kEndingStretch = 4.3F;

}  // namespace

bool PixelRow::sample(const Luma& frame, Point offset, std::vector<int>& greys) const {
  const Point first = place_of(0.5F) + offset;
  if (!(first.x >= 0 && first.y >= 0 && first.x < static_cast<float>(frame.width) &&
        first.y < static_cast<float>(frame.height)))
    return false;
  greys.resize(length_);
  for (int i = 0; i < length_; ++i) {
    greys[i] = frame.at(static_cast<int>(first.x) + i * static_cast<int>(step_.x),
                        static_cast<int>(first.y) + i * static_cast<int>(step_.y));
  }
  return true;
}

bool PixelRow::is_crisp(int from, int to) {
  const std::span bars(greys_.data() + from, greys_.data() + to);
  const auto [low, high] = std::ranges::minmax(bars);
  const auto reach = static_cast<int>(kCrispShare * static_cast<float>(high - low));
  threshold_ = (low + high) / 2;
  return high > low &&
         std::ranges::none_of(bars, [inner_low = low + reach, inner_high = high - reach](int grey) {
           return grey > inner_low && grey < inner_high;
         });
}

/// Those around the middle of the pixels [from, to), which are known to be bars.
void PixelRow::find_edges(int from, int to) {
  const auto is_light = [&](int i) { return greys_[i] > threshold_; };
  edges_.assign(1, 0);
  int among_bars = 1;
  for (int i = 1; i < length_; ++i) {
    if (is_light(i) == is_light(i - 1)) continue;
    edges_.push_back(static_cast<float>(i));
    among_bars += i > from && i < to ? 1 : 0;
  }
  edges_.push_back(static_cast<float>(length_));
  spacing_ = static_cast<float>(to - from) / static_cast<float>(among_bars);

  // Paper that touches the end of the row is a quiet zone, however short; ink there is a bar of a cropped
  // picture.
  const auto is_element = [&](auto edge) {
    const bool outermost = edge == edges_.begin() || edge + 2 == edges_.end();
    return edge[1] - edge[0] < kEndingStretch * spacing_ && !(outermost && is_light(static_cast<int>(*edge)));
  };
  auto first = std::ranges::upper_bound(edges_, static_cast<float>(from + to) / 2) - 1;
  auto last = first;
  while (first > edges_.begin() && is_element(first - 1)) --first;
  while (last + 1 < edges_.end() && is_element(last)) ++last;
  const auto count = last - first + 1;
  const auto characters = count / (kElements + 1);
  if (count % (kElements + 1) != 0 || characters < 3 || characters > limits::kMaxSymbolLength + 2) {
    edges_.clear();
    return;
  }
  light_bars_ = is_light(static_cast<int>(*first));
  constexpr float kEndless = std::numeric_limits<float>::infinity();
  paper_ = {first - edges_.begin() > 1 ? first[0] - first[-1] : kEndless,
            edges_.end() - last > 2 ? last[1] - last[0] : kEndless};
  edges_.erase(last + 1, edges_.end());
  edges_.erase(edges_.begin(), first);
}

bool PixelRow::cut(const Luma& frame, const Ribbon& ribbon) {
  const Station& middle = ribbon.stations[ribbon.stations.size() / 2];
  const Point down = unit(middle.down);
  if (std::min(std::abs(down.x), std::abs(down.y)) > kMostLean) return false;
  const Point across{std::round(down.x), std::round(down.y)};
  step_ = quarter_turn(across) * -1;

  // From the pixel where the ribbon begins to the one where it ends, inside the frame.
  const Point size{static_cast<float>(frame.width), static_cast<float>(frame.height)};
  const auto along = [&](const Station& station) {
    const Point inside{std::clamp(station.centre.x, 0.0F, size.x),
                       std::clamp(station.centre.y, 0.0F, size.y)};
    return std::round(dot(inside, step_));
  };
  const float start = along(ribbon.stations.front());
  origin_ = step_ * start + across * (std::floor(dot(middle.centre, across)) + 0.5F);
  length_ = static_cast<int>(along(ribbon.stations.back()) - start);
  const int from = std::max(0, static_cast<int>(along(ribbon.stations[1]) - start));
  const int to = std::min(length_, static_cast<int>(along(ribbon.stations[ribbon.bar_stations()]) - start));
  if (to <= from || !sample(frame, {}, greys_)) return false;
  // The outermost stations may lie on the label's edge, so the middle half of the bars decides.
  const int quarter = (to - from) / 4;
  if (!is_crisp(from + quarter, to - quarter)) return false;
  find_edges(from + quarter, to - quarter);

  const int first = edges_.empty() ? from + quarter : static_cast<int>(edges_.front());
  const int end = edges_.empty() ? to - quarter : static_cast<int>(edges_.back());
  return is_crisp(first, end) && std::ranges::all_of(kHeights, [&](float height) {
           return !sample(frame, across * (height * (length(middle.down) - 1)), other_greys_) ||
                  std::equal(greys_.begin() + first, greys_.begin() + end, other_greys_.begin() + first,
                             [&](int a, int b) { return (a > threshold_) == (b > threshold_); });
         });
}

}  // namespace scan39::detail
