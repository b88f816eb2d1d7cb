#include "chain/onsets.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace scan39::detail {
namespace {

constexpr int kElement = static_cast<int>(kStripColumnsPerElement);
/// The elements after an onset that give the range of the bars' grey levels: most of a character.
constexpr int kElementsAhead = 7;
/// They must cross that range this many times, and count in full from kUsualCrossings; the label's own edge
/// crosses it once.
constexpr float kLeastCrossings = 2;
constexpr float kUsualCrossings = 3;
/// A quiet zone stays within this share of the range from its light end.
constexpr float kQuietShare = 0.27F;
/// Narrow bars can be paler than that. One of this share counts where so many columns before it are lighter.
constexpr float kPaleShare = 0.07F;
constexpr int kQuietBeforePale = 2 * kElement;
/// In columns: the shortest quiet zone, and the length beyond which one is no more convincing.
constexpr int kShortestQuiet = 7;
constexpr int kLongestQuiet = 30;
/// Further than this many columns into the stations, an onset's merit falls by half.
constexpr int kNearEnd = 12 * kElement;

/// Light bars are rarer than dark ones.
constexpr float kLightBarsMerit = 0.8F;
constexpr float kPaleMerit = 0.9F;

constexpr std::size_t kMostOnsets = 4;

/// Goes back from an onset, over the bars that were too pale to end the quiet zone. `lightness` is that of a
/// column, and `level` the one below which it is a pale bar.
int first_pale_bar(int onset, float level, const auto& lightness) {
  int first = onset;
  for (int column = onset - 1; column >= std::max(0, onset - kLongestQuiet - kQuietBeforePale); --column) {
    if (lightness(column) <= level) first = column;
    if (first - column >= kQuietBeforePale + (first > onset - kElement ? kElement : 0)) return first;
  }
  return onset;
}

}  // namespace

/// The profile from one of its ends, in one polarity.
struct OnsetFinder::View {
  const OnsetFinder& finder;
  std::span<const float> profile;
  int direction;
  bool light_bars;

  /// From the strip's order to the view's, and back.
  [[nodiscard]] int turned(int index, std::size_t count) const {
    return direction > 0 ? index : static_cast<int>(count) - 1 - index;
  }
  [[nodiscard]] Range as_lightness(const Range& range) const {
    return light_bars ? Range{-range.high, -range.low, range.travel} : range;
  }

  [[nodiscard]] float lightness(int column) const {
    return (light_bars ? -1.0F : 1.0F) * profile[turned(column, profile.size())];
  }
  [[nodiscard]] Range block(int index) const {
    return as_lightness(finder.blocks_[turned(index, finder.blocks_.size())]);
  }
  [[nodiscard]] Range ahead(int index) const {
    return as_lightness(finder.stretches_[turned(index, finder.stretches_.size())]);
  }

  /// The columns before one that are lighter than `level`.
  [[nodiscard]] int quiet_before(int column, float level) const {
    int quiet = 0;
    while (quiet < std::min(column, kLongestQuiet) && lightness(column - 1 - quiet) > level) ++quiet;
    return quiet;
  }
  static float quiet_level(const Range& ahead) { return ahead.high - kQuietShare * (ahead.high - ahead.low); }
};

void OnsetFinder::measure_blocks(std::span<const float> profile) {
  const auto joined = [](const Range& a, const Range& b) {
    return Range{std::min(a.low, b.low), std::max(a.high, b.high), a.travel + b.travel};
  };
  blocks_.resize(profile.size() / kElement);
  float before = profile[0];
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    Range range{profile[block * kElement], profile[block * kElement], 0};
    for (const float grey : profile.subspan(block * kElement).first<kElement>())
      range = joined(range, {grey, grey, std::abs(grey - std::exchange(before, grey))});
    blocks_[block] = range;
  }
  stretches_.resize(blocks_.size() + 1 - kElementsAhead);
  for (std::size_t block = 0; block < stretches_.size(); ++block)
    stretches_[block] =
        std::accumulate(&blocks_[block + 1], &blocks_[block] + kElementsAhead, blocks_[block], joined);
}

void OnsetFinder::keep(const Onset& onset) {
  onsets_.insert(std::ranges::upper_bound(onsets_, onset.merit, std::greater{}, &Onset::merit), onset);
  if (onsets_.size() > kMostOnsets) onsets_.pop_back();
}

void OnsetFinder::search(const View& view, int margin) {
  const auto last_block = std::ssize(blocks_) - std::max(kElementsAhead + 1, margin / kElement);
  for (int block = 1; block < last_block; ++block) {
    const Range ahead = view.ahead(block);
    const float level = View::quiet_level(ahead);
    const float crossings = ahead.travel / (ahead.high - ahead.low + 1e-3F);
    const auto depth = static_cast<float>((2 * block + 1) * kElement - 2 * margin) / (2 * kNearEnd);
    const float merit_per_column = std::min(crossings, kUsualCrossings) *
                                   (view.light_bars ? kLightBarsMerit : 1) * (1 + 1 / (1 + depth * depth));
    // Most blocks are seen at once to have too little quiet before them to beat the onsets so far.
    const float least_merit = onsets_.size() == kMostOnsets ? onsets_.back().merit : 0;
    const int quiet_blocks = (view.block(block - 1).low > level ? 1 : 0) *
                             (view.block(std::max(0, block - 2)).low > level ? kLongestQuiet : 1);
    if (static_cast<float>((quiet_blocks + 2) * kElement - 2) * merit_per_column <= least_merit ||
        crossings < kLeastCrossings)
      continue;
    for (int column = block * kElement; column < (block + 1) * kElement; ++column) {
      if (view.lightness(column) > level) continue;
      const int quiet = view.quiet_before(column, level);
      if (quiet >= kShortestQuiet)
        keep({view.direction, view.light_bars, static_cast<float>(view.turned(column, view.profile.size())),
              static_cast<float>(quiet) * merit_per_column});
      break;
    }
  }
}

void OnsetFinder::add_pale_onset(const View& view, Onset onset) {
  const int column = view.turned(static_cast<int>(onset.column), view.profile.size());
  const Range ahead = view.ahead(column / kElement);
  float paper = view.lightness(column - 1);
  for (int back = view.quiet_before(column, View::quiet_level(ahead)); back > 1; --back)
    paper = std::max(paper, view.lightness(column - back));
  const int pale = first_pale_bar(column, paper - kPaleShare * (ahead.high - ahead.low),
                                  [&](int at) { return view.lightness(at); });
  onset.column = static_cast<float>(view.turned(pale, view.profile.size()));
  onset.merit *= kPaleMerit;
  if (pale < column - kElement / 2) keep(onset);
}

const std::vector<Onset>& OnsetFinder::find(const Strip& strip) {
  onsets_.clear();
  const std::span profile =
      strip.profile().first(static_cast<std::size_t>(strip.columns() / kElement) * kElement);
  if (strip.columns() < kElementsAhead * kElement) return onsets_;
  measure_blocks(profile);
  for (const bool light_bars : {false, true}) {
    for (const int direction : {1, -1})
      search({*this, profile, direction, light_bars}, static_cast<int>(strip.path().margin()));
  }
  std::array<Onset, kMostOnsets> plain;
  for (const Onset& onset : std::span(plain.begin(), std::ranges::copy(onsets_, plain.begin()).out))
    add_pale_onset({*this, profile, onset.direction, onset.light_bars}, onset);
  return onsets_;
}

}  // namespace scan39::detail
