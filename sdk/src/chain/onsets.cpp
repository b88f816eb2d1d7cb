#include "chain/onsets.hpp"

#include <algorithm>
#include <cmath>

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

void OnsetFinder::add_onsets(int direction, int margin) {
  const std::vector<float>& values = greys_;
  const auto columns = static_cast<int>(greys_.size());
  const int blocks = columns / kElement;
  travel_.assign(columns, 0);
  for (int i = 1; i < columns; ++i) travel_[i] = travel_[i - 1] + std::abs(values[i] - values[i - 1]);
  block_ranges_.clear();
  for (std::ptrdiff_t block = 0; block < blocks; ++block) {
    const auto [low, high] = std::ranges::minmax(std::span(values.data() + block * kElement, kElement));
    block_ranges_.emplace_back(low, high);
  }
  const int last_block = blocks - std::max(kElementsAhead + 1, margin / kElement);
  for (int block = 1; block < last_block; ++block) {
    auto [low, high] = block_ranges_[block];
    for (int ahead = 1; ahead < kElementsAhead; ++ahead) {
      low = std::min(low, block_ranges_[block + ahead].first);
      high = std::max(high, block_ranges_[block + ahead].second);
    }
    const int first = block * kElement;
    const float crossings =
        (travel_[first + kElementsAhead * kElement] - travel_[first]) / (high - low + 1e-3F);
    if (crossings < kLeastCrossings) continue;
    for (const float light : {1.0F, -1.0F}) {
      const float level = (light > 0 ? high : -low) - kQuietShare * (high - low);
      for (int column = first; column < first + kElement; ++column) {
        if (light * values[column] > level) continue;
        int quiet = 0;
        while (quiet < std::min(column, kLongestQuiet) && light * values[column - 1 - quiet] > level) ++quiet;
        if (quiet < kShortestQuiet) continue;

        const auto depth = static_cast<float>(std::abs(column - margin)) / kNearEnd;
        const float merit = static_cast<float>(quiet) * std::min(crossings, kUsualCrossings) *
                            (light > 0 ? 1 : kLightBarsMerit) * (1 + 1 / (1 + depth * depth));
        const auto add = [&](int at, float share) {
          onsets_.push_back({direction, light < 0, static_cast<float>(direction > 0 ? at : columns - 1 - at),
                             share * merit});
        };
        add(column, 1);
        const auto [darkest, lightest] =
            std::ranges::minmax(std::span(values).subspan(column - quiet, quiet));
        const float paper = light > 0 ? lightest : -darkest;
        const int pale = first_pale_bar(column, paper - kPaleShare * (high - low),
                                        [&](int at) { return light * values[at]; });
        if (pale < column - kElement / 2) add(pale, 0.9F);
      }
    }
  }
}

const std::vector<Onset>& OnsetFinder::find(const Strip& strip) {
  const auto margin = static_cast<int>(strip.path().margin());
  onsets_.clear();
  greys_.assign(strip.profile().begin(), strip.profile().end());
  add_onsets(1, margin);
  std::ranges::reverse(greys_);
  add_onsets(-1, margin);
  std::ranges::sort(onsets_, std::greater{}, &Onset::merit);
  if (onsets_.size() > kMostOnsets) onsets_.resize(kMostOnsets);
  return onsets_;
}

}  // namespace scan39::detail
